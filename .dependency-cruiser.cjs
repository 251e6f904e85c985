const MODULES = 'libs/(pricing|inventory|accounting)';
const STORES = 'libs/(event-store|read-store)';

/** From the top layer down. A layer may import only the ones after it. */
const LAYERS = [
  'apps',
  'projections',
  'libs/client',
  'libs/orders',
  'libs/(pricing|inventory)',
  'libs/accounting',
  'libs/engine',
  STORES,
  'libs/postgres',
  'libs/contract',
  'libs/kernel',
];

const oneWay = LAYERS.slice(1).map((layer, index) => ({
  name: 'imports-point-down',
  severity: 'error',
  from: { path: `^${layer}/` },
  to: { path: LAYERS.slice(0, index + 1).map((above) => `^${above}/`) },
}));

module.exports = {
  forbidden: [
    ...oneWay,
    {
      name: 'pricing-and-inventory-are-strangers',
      severity: 'error',
      from: { path: '^libs/(pricing|inventory)/' },
      to: { path: '^libs/(pricing|inventory)/', pathNot: '^libs/$1/' },
    },
    {
      name: 'definitions-need-no-engine',
      severity: 'error',
      from: { path: '^libs/[^/]+/(commands|queries|views|steps|fields)[/.]' },
      to: { path: ['^libs/engine/', `^${STORES}/`] },
    },
    {
      name: 'commands-share-steps-and-not-each-other',
      severity: 'error',
      from: { path: '^libs/[^/]+/(queries|views|steps|fields)[/.]' },
      to: { path: '^libs/[^/]+/commands/' },
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
    {
      name: 'libraries-are-entered-by-their-index',
      severity: 'error',
      from: { path: '^(libs/[^/]+|apps|projections)/', pathNot: '^libs/client/' },
      to: { path: '^libs/', pathNot: ['^$1/', '^libs/[^/]+/index\\.ts$'] },
    },
    {
      name: 'domain-imports-the-kernel-alone',
      severity: 'error',
      from: { path: '^(libs/[^/]+/domain)/' },
      to: { pathNot: ['^$1/', '^libs/kernel/index\\.ts$', `^${MODULES}/index\\.ts$`] },
    },
    {
      name: 'domain-takes-only-types-from-other-modules',
      severity: 'error',
      from: { path: '^libs/[^/]+/domain/' },
      to: { path: `^${MODULES}/index\\.ts$`, dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'console-takes-only-types-from-the-server',
      severity: 'error',
      from: { path: '^apps/console/' },
      to: {
        pathNot: ['^apps/console/', '^libs/client/', 'node_modules/'],
        dependencyTypesNot: ['type-only'],
      },
    },
    {
      name: 'client-loads-none-of-the-server',
      severity: 'error',
      from: { path: '^libs/client/.*\\.ts$' },
      to: {
        pathNot: ['^libs/client/', '^libs/kernel/(result|problem)\\.ts$', 'node_modules/eventsource-parser/'],
        dependencyTypesNot: ['type-only'],
      },
    },
    {
      name: 'kernel-has-no-io-and-no-nest',
      severity: 'error',
      from: { path: '^libs/kernel/' },
      to: {
        pathNot: [
          '^libs/kernel/',
          'node_modules/(@types/)?(decimal\\.js|luxon|currency-codes|sorted-btree)/',
        ],
      },
    },
  ],
  options: {
    exclude: '\\.test\\.ts$',
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};
