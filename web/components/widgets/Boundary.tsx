import { Component, type ReactElement, type ReactNode, Suspense } from 'react';
import ui from '../styles/ui.module.css';
import { Button } from './Button';

interface BoundaryProps {
  /** What to show in its place if the part cannot be fetched or drawn. */
  readonly failure: (error: Error) => ReactNode;
  readonly waiting?: ReactNode;
  readonly children: ReactNode;
}

/** Goes around every part that is loaded on demand, so that its failure leaves the rest of the page standing. */
export class Boundary extends Component<BoundaryProps, { readonly error: Error | null }> {
  override state: { readonly error: Error | null } = { error: null };

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { failure, waiting, children } = this.props;
    return this.state.error ? failure(this.state.error) : <Suspense fallback={waiting}>{children}</Suspense>;
  }
}

export function NotLoaded({ what }: { readonly what: string }): ReactElement {
  return (
    <p className={ui.problem} role="alert">
      {what} could not be loaded. You may be offline, or Latchwork may have been updated. Reloading keeps your scene,
      but closes any file that you opened.{' '}
      <Button small onClick={() => window.location.reload()}>
        Reload
      </Button>
    </p>
  );
}
