// What `import … from 'daybook/client'` offers. Whatever is exported here stays, in every later release.
export { ProblemError } from '../kernel/problem';
export type { Result } from '../kernel/result';
export { type Client, createClient } from './client';
export {
  type ClientOptions,
  type ClientProblem,
  type CommandOptions,
  type QueryOptions,
  randomKey,
} from './connection';
export type { FeedOptions, FeedParams } from './feed';
export type * from './types';
