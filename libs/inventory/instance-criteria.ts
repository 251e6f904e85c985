import { type Condition, satisfies, type Scalar } from '@daybook/kernel';
import { keyed, searchKeysOf } from './domain/instances/serials';
import { hasFormat } from './domain/products/product';
import type { InstanceView } from './views/instance';

type Predicate = (instance: InstanceView) => boolean;

const EVERYTHING: Condition = { all: [] };
const NOTHING: Condition = { any: [] };

/** Builds criteria in code. The database applies as much of them as a Condition can say. */
export class InstanceCriteria {
  private constructor(
    /** Bound to its criteria, so it can be handed to `filter`. */
    readonly isSatisfiedBy: Predicate,
    /** Met by every instance that meets the criteria. With a custom predicate, perhaps by others too. */
    readonly condition: Condition,
    /** Met by no instance that fails the criteria. Its negation is the `condition` of theirs. */
    private readonly sufficient: Condition,
    /** Whether `condition` says it all: there is no custom predicate inside. */
    readonly isExact: boolean,
  ) {}

  static where(condition: Condition): InstanceCriteria {
    const isSatisfiedBy: Predicate = (instance) => {
      // A view does not tell its product's serial format, so whatever has the shape of a VIN counts as one.
      const serialFormat = hasFormat('VIN', instance.serialNumber ?? '') ? 'VIN' : 'TEXT';
      return satisfies({ ...instance, ...searchKeysOf({ serialFormat }, instance) }, keyed(condition));
    };
    return new InstanceCriteria(isSatisfiedBy, condition, condition, true);
  }

  /** Runs in memory, on the instances that the other criteria let through. */
  static custom(predicate: Predicate): InstanceCriteria {
    return new InstanceCriteria(predicate, EVERYTHING, NOTHING, false);
  }

  static any(): InstanceCriteria {
    return InstanceCriteria.where(EVERYTHING);
  }

  static none(): InstanceCriteria {
    return InstanceCriteria.where(NOTHING);
  }

  static byProduct(productId: string): InstanceCriteria {
    return InstanceCriteria.where({ field: 'productId', eq: productId });
  }

  static byBatch(batchId: string): InstanceCriteria {
    return InstanceCriteria.where({ field: 'batchId', eq: batchId });
  }

  static bySerial(serialNumber: string): InstanceCriteria {
    return InstanceCriteria.where({ field: 'serialNumber', eq: serialNumber });
  }

  static byLocation(location: string): InstanceCriteria {
    return InstanceCriteria.where({ field: 'location', eq: location });
  }

  static withFeature(name: string, value: Scalar): InstanceCriteria {
    return InstanceCriteria.where({ field: `features.${name}`, eq: value });
  }

  and(other: InstanceCriteria): InstanceCriteria {
    return this.joined(
      other,
      allOf,
      (instance) => this.isSatisfiedBy(instance) && other.isSatisfiedBy(instance),
    );
  }

  or(other: InstanceCriteria): InstanceCriteria {
    return this.joined(
      other,
      anyOf,
      (instance) => this.isSatisfiedBy(instance) || other.isSatisfiedBy(instance),
    );
  }

  not(): InstanceCriteria {
    const negation: Predicate = (instance) => !this.isSatisfiedBy(instance);
    return new InstanceCriteria(negation, { not: this.sufficient }, { not: this.condition }, this.isExact);
  }

  private joined(
    other: InstanceCriteria,
    join: (...parts: Condition[]) => Condition,
    predicate: Predicate,
  ): InstanceCriteria {
    const [condition, sufficient] = [
      join(this.condition, other.condition),
      join(this.sufficient, other.sufficient),
    ];
    return new InstanceCriteria(predicate, condition, sufficient, this.isExact && other.isExact);
  }
}

// Both flatten, so that a long chain stays within the depth that a Condition may have.

function allOf(...parts: Condition[]): Condition {
  return { all: parts.flatMap((part) => ('all' in part ? part.all : [part])) };
}

function anyOf(...parts: Condition[]): Condition {
  return { any: parts.flatMap((part) => ('any' in part ? part.any : [part])) };
}
