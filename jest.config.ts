import { availableParallelism } from 'node:os';
import type { Config } from 'jest';

const config: Config = {
  testEnvironment: 'node',
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/projections', '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // Many tests wait for a process or a timer, so even two cores have room for two.
  maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
  // Jest keeps much of what each file loaded, and a worker slows down as that piles up.
  workerIdleMemoryLimit: '1GB',
  // Freeing such a worker's memory can take longer than the 500 ms after which Jest would call it a leak.
  workerGracefulExitTimeout: 10_000,
  testTimeout: 300_000,
  moduleNameMapper: {
    '^@daybook/projections$': '<rootDir>/projections',
    '^@daybook/server$': '<rootDir>/apps/server',
    '^@daybook/(.*)$': '<rootDir>/libs/$1',
  },
  transform: {
    '\\.[jt]s$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
        },
      },
    ],
  },
  // content-disposition, which @fastify/static needs, ships only as an ES module.
  transformIgnorePatterns: ['/node_modules/(?!content-disposition/)', '<rootDir>/dist/'],
};

export default config;
