#!/usr/bin/env node
import 'reflect-metadata';
import { messageOf } from '@daybook/kernel';
import { Command } from 'commander';
import { accessCommands } from './access/commands';
import { auditCommands } from './audit/commands';
import { csvCommands } from './csv/commands';
import { demoCommands } from './demo/commands';
import { Interrupted } from './interrupt';
import { migrateCommands } from './migrate/commands';
import { serveCommands } from './serve/commands';

const program = new Command('daybook').description('Stock, prices and books on one event log.');
const commands = [
  ...serveCommands(),
  ...demoCommands(),
  ...csvCommands(),
  ...auditCommands(),
  ...migrateCommands(),
  ...accessCommands(),
];
for (const command of commands) program.addCommand(command);

program.parseAsync().catch((error: unknown) => {
  console.error(`daybook: ${messageOf(error)}`);
  process.exit(error instanceof Interrupted ? error.exitCode : 1);
});
