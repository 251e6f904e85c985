import { ok, refuse, type Result } from '@daybook/kernel';
import { Injectable } from '@nestjs/common';
import type { Product } from './domain/facts';
import type { InstanceView } from './views/instance';

/** An application's own rules for instances, beyond those of their inventory entry. */
export interface ProductDefinitionValidator {
  /**
   * Sees an instance as a CreateInstance or UpdateInstance would leave it. A failure's text becomes the detail of
   * `INVALID_INSTANCE`. Every other command waits meanwhile, and it may be asked twice about one command.
   */
  validate(product: Product, instance: InstanceView): Result<unknown, string>;
}

/** Inject it to add validators while the application runs. */
@Injectable()
export class ProductDefinitionValidators {
  private readonly validators = new Set<ProductDefinitionValidator>();

  register(...validators: readonly ProductDefinitionValidator[]): void {
    for (const validator of validators) this.validators.add(validator);
  }

  check(product: Product, instance: InstanceView): Result<InstanceView> {
    for (const validator of this.validators) {
      const verdict = validator.validate(product, instance);
      if (!verdict.ok) return refuse('INVALID_INSTANCE', verdict.error);
    }
    return ok(instance);
  }
}
