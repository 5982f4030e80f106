import { Component, type ReactNode } from 'react';
import { Button } from '../components/widgets/Button';

/** Shows a message in place of a blank page if a lab cannot be loaded or drawn. */
export class LabBoundary extends Component<{ readonly children: ReactNode }, { readonly error: Error | null }> {
  override state: { readonly error: Error | null } = { error: null };

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <main className="notice">
        <h1>This lab could not be drawn</h1>
        <p className="problem">{this.state.error.message}</p>
        <Button onClick={() => window.location.reload()}>Reload</Button>
      </main>
    );
  }
}
