import { cpus, totalmem } from 'node:os';
import { Argument, program } from 'commander';
import { measureBooks } from './books';
import { measureRates, RATES } from './rates';
import { measureSize } from './size';
import { measureStock } from './stock';

const PARTS = [...Object.keys(RATES), 'size', 'books', 'stock'];

async function bench(parts: readonly string[], options: Record<'seconds' | 'scale', string>): Promise<void> {
  const [seconds, scale] = [Number(options.seconds), Number(options.scale)];
  const machine = `${cpus().length} cores of ${cpus()[0]?.model ?? 'an unknown processor'}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, Node ${process.version}`);
  const rates = Object.entries(RATES).flatMap(([part, rows]) => (parts.includes(part) ? [...rows] : []));
  if (rates.length > 0) await measureRates(rates, seconds);
  if (parts.includes('size')) await measureSize(10_000 * scale);
  if (parts.includes('books')) await measureBooks(1_000_000 * scale, 2 * seconds);
  if (parts.includes('stock')) await measureStock(100_000 * scale);
}

// Exiting, rather than being killed, lets the servers be stopped and the scratch folders removed.
process.setMaxListeners(0).on('SIGINT', () => process.exit(130));

void program
  .name('npm run bench --')
  .description('Measures Daybook and its peers on this machine. Needs Linux, wrk and PostgreSQL.')
  .addArgument(new Argument('[parts...]').choices(PARTS).default(PARTS))
  .option('--seconds <seconds>', 'how long each turn of a rate lasts', '5')
  .option('--scale <factor>', 'of the books that are filled, such as 0.1', '1')
  .action(bench)
  .parseAsync()
  .then(() => process.exit());
