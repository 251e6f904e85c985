// What the facade and the client each make their methods from.
export * from './commands';
export * from './queries';
