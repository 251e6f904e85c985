import { cpus, totalmem } from 'node:os';
import { Argument, program } from 'commander';
import { measureBooks } from './books';
import { measureGrowth } from './growth';
import { compareOnPostgres } from './on-postgres';
import { measureStock } from './stock';
import { printTable } from './table';
import { compareThroughput, daybookRate, rateCells } from './throughput';
import { WORKLOADS } from './workloads';

type Part = 'throughput' | 'postgres' | 'growth' | 'books' | 'stock' | keyof typeof WORKLOADS;

async function bench(parts: readonly Part[], options: { seconds: string }): Promise<void> {
  const seconds = Number(options.seconds);
  const machine = `${cpus().length} cores of ${cpus()[0]?.model ?? 'an unknown processor'}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, Node ${process.version}`);
  for (const part of parts) {
    if (part === 'throughput') await compareThroughput(seconds);
    else if (part === 'postgres') await compareOnPostgres(seconds);
    else if (part === 'growth') await measureGrowth();
    else if (part === 'stock') await measureStock(10_000);
    else if (part === 'books') await measureBooks(1_000_000);
    else
      printTable(
        ['Work', 'A second', 'p50 ms', 'p99 ms'],
        [[part, ...rateCells(await daybookRate(part, seconds))]],
      );
  }
}

// Exiting, rather than being killed, lets the servers be stopped and the scratch folders removed.
process.setMaxListeners(0).on('SIGINT', () => process.exit(130));

void program
  .name('npm run bench --')
  .description('Measures Daybook and its peers on this machine. Needs Linux, wrk and PostgreSQL.')
  .addArgument(
    new Argument('[parts...]')
      .choices(['throughput', 'postgres', 'growth', 'books', 'stock', ...Object.keys(WORKLOADS)])
      .default(['throughput', 'growth']),
  )
  .option('--seconds <seconds>', 'how long each rate is measured', '15')
  .action(bench)
  .parseAsync()
  .then(() => process.exit());
