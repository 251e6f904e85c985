export { escapeIdentifier, escapeLiteral } from 'pg';
export * from './database';
export * from './transaction';
export * from './values';
