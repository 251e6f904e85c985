import { quoted } from '@daybook/kernel';
import type { InstanceLine } from './instance-rows';
import { lookUp, resourcesIn } from './look-up';
import { type Command, groupBy, type Job } from './plan';

export interface Mapping {
  /** For the first row of a resource that the book lacks. */
  readonly creation?: Command;
  /** The first row of the same resource. */
  readonly after?: InstanceLine;
}

/** Checks that the rows agree, among themselves and with the book, on the resources that they name. */
export async function planResources(
  lines: readonly InstanceLine[],
  productsInBook: ReadonlyMap<string, unknown>,
  { api, faults }: Job,
): Promise<Map<InstanceLine, Mapping>> {
  const mappings = new Map<InstanceLine, Mapping>();
  const mapped = lines.filter(({ goods }) => goods.resourceId !== undefined);
  for (const [productId, ofProduct] of groupBy(mapped, ({ goods }) => goods.productId)) {
    const groups = groupBy(ofProduct, ({ goods }) => goods.resourceId ?? '');
    const inBook = await lookUp(
      resourcesIn(api, productId),
      productsInBook.has(productId) ? groups.keys() : [],
    );
    for (const [id, group] of groups) {
      const view = inBook.get(id);
      const terms = view
        ? { kind: view.kind, capacity: view.capacity?.amount }
        : group.find(({ resource }) => resource)?.resource;
      const name = `the resource ${quoted(id)}`;
      for (const line of group) {
        const { row, resource } = line;
        if (!terms) {
          faults.add(row, `${quoted(productId)} does not have ${name}. A resourceKind would create it`);
        } else if (
          resource &&
          (resource.kind !== terms.kind || (resource.capacity ?? terms.capacity) !== terms.capacity)
        ) {
          faults.add(
            row,
            `${name} is of the kind ${terms.kind}, with a capacity of ${terms.capacity ?? 'none'}`,
          );
        } else if (line !== group[0]) {
          mappings.set(line, { after: group[0] });
        } else if (!view) {
          mappings.set(line, { creation: { command: 'CreateResource', body: { productId, id, ...terms } } });
        }
      }
    }
  }
  return mappings;
}
