// Installs from the npm registry and compiles SQLite, so `npm run test:package` runs it and `npm test` does not.
import { execFile, spawn } from 'node:child_process';
import { cpSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { workbook } from '../csv/workbook';
import { freePort, ROOT } from '../support/process';
import { afterFile, eventually, scratchFolder } from '../support/scratch';

jest.setTimeout(30 * 60_000);

/** A user's shell has none of the settings that npm hands to this test's script. */
const USER_ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_(local_)?prefix|DAYBOOK_)/.test(name),
  ),
);

async function run(cwd: string, [program, ...args]: string[], env = {}) {
  const { stdout } = await promisify(execFile)(program, args, {
    cwd,
    env: { ...USER_ENVIRONMENT, ...env },
    maxBuffer: 2 ** 26,
  }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

function copyOfExample(name: string) {
  const folder = scratchFolder();
  cpSync(join(ROOT, 'examples', name), folder, {
    recursive: true,
    filter: (path) => !/node_modules|dist$/.test(path),
  });
  return folder;
}

async function packed() {
  const folder = scratchFolder();
  await run(ROOT, ['npm', 'pack', '--pack-destination', folder]);
  return join(folder, readdirSync(folder)[0]);
}

describe.each([
  ['npm pack', packed],
  ['a git URL', async () => `git+file://${ROOT}`],
])('installed from %s', (_source, source) => {
  let [project, url] = ['', ''];

  beforeAll(async () => {
    project = copyOfExample('nest-app');
    await run(project, ['npm', 'install', await source()]);
    const port = await freePort();
    url = `http://127.0.0.1:${port}`;
    const server = spawn(join(project, 'node_modules/.bin/daybook'), ['serve', '--port', String(port)], {
      cwd: project,
      env: USER_ENVIRONMENT,
      stdio: 'ignore',
    });
    afterFile(() => server.kill('SIGKILL'));
    await eventually(
      () =>
        fetch(`${url}/health/ready`).then(
          ({ ok }) => ok,
          () => false,
        ),
      'the installed server',
    );
  });

  test('the command serves the console and the API docs', async () => {
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())![1];
    for (const path of [script, '/docs', '/docs/swagger-ui-bundle.js'])
      expect([path, (await fetch(new URL(path, url))).status]).toEqual([path, 200]);
  });

  test('a Nest application compiles against its types, and sells through the facades', async () => {
    expect(await run(project, ['npm', 'start', '--silent'])).toBe(
      'order-1: sold\norder-2: BALANCE_LIMIT_EXCEEDED\n7 mugs available, 37.50 EUR of sales\n',
    );
  });

  test('its own client compiles as an ES module, and sells through an order, once', async () => {
    const client = copyOfExample('client');
    // It has the same dependencies, and SQLite is compiled already.
    symlinkSync(join(project, 'node_modules'), join(client, 'node_modules'));
    for (let round = 0; round < 2; round++) {
      expect(await run(client, ['npm', 'start', '--silent'], { DAYBOOK_URL: url })).toBe(
        'tea-cart-1: invoiced 59.80 EUR\ntea-cart-2: INSUFFICIENT_QUANTITY\n',
      );
    }
  });

  test('the command imports a workbook', async () => {
    const rows = [
      ['id', 'name', 'type', 'currency'],
      ['petty-cash', 'Petty cash', 'ASSET', 'EUR'],
    ];
    writeFileSync(join(project, 'accounts.xlsx'), workbook({ Accounts: rows }));
    const command = join(project, 'node_modules/.bin/daybook');
    await run(project, [command, 'import', 'accounts', 'accounts.xlsx', '--url', url]);
    expect(await (await fetch(`${url}/v1/accounts/petty-cash`)).json()).toMatchObject({ name: 'Petty cash' });
  });

  test('a client generated from its OpenAPI document checks out, once', async () => {
    const client = copyOfExample('openapi-client');
    await run(client, ['npm', 'install']);
    for (let round = 0; round < 2; round++) {
      expect(await run(client, ['npm', 'start', '--silent'], { DAYBOOK_URL: url })).toContain(
        '2 lamps held, 80.00 EUR of sales',
      );
    }
  });
});
