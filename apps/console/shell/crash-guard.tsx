import { Component, type ReactNode } from 'react';
import { type Trouble, troubleOf } from '../api/use-load';
import { Card } from '../ui/layout';
import { Failure } from '../ui/states';

/** Keeps the navigation alive when a page cannot be drawn. React offers this only to a class. */
export class CrashGuard extends Component<{ children: ReactNode }, { error?: Trouble }> {
  override state: { error?: Trouble } = {};

  static getDerivedStateFromError(cause: unknown): { error: Trouble } {
    return { error: troubleOf(cause) };
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return this.props.children;
    return (
      <Card>
        <Failure error={error} retry={() => location.reload()} />
      </Card>
    );
  }
}
