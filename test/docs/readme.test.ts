import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { balances } from '../support/accounts';
import { ROOT, startServer } from '../support/process';

test("the README's curl commands do what it says", async () => {
  const { api, url } = await startServer();
  const blocks = [...readFileSync(join(ROOT, 'README.md'), 'utf8').matchAll(/```sh\n([^`]*)```/g)].map(
    ([, block]) => block,
  );
  const script = blocks.filter((block) => block.includes('post ')).join('\n');
  const { stdout } = spawnSync('sh', ['-c', script.replaceAll('http://127.0.0.1:3000', url)], {
    encoding: 'utf8',
  });
  const answers = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(answers.map(({ code }) => code)).toEqual(Array(12).fill(undefined));
  const [order, , { revenue, expenses, profit }] = answers.slice(-3);
  expect(order.invoices).toEqual([1]);
  expect(script).toContain(
    `sales ${revenue.total.amount}, cost ${expenses.total.amount}, profit ${profit.amount}`,
  );
  expect(await balances(api, 'stock', 'vat')).toEqual(['-32.00', '4.00']);
});
