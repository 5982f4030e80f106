import type { ReactElement } from 'react';
import { Button } from '../../../components/widgets/Button';
import { percent } from '../../../components/wording';
import { stop } from '../commands';

export function Verifying({ name, share }: { readonly name: string; readonly share: number }): ReactElement {
  return (
    <div className="scene-card stack">
      <h2>{name}</h2>
      <p role="status">
        The file is still being verified. Here is one of its first pages; the tree, the map and any damage follow.
      </p>
      <p className="row">
        <progress aria-label="Pages verified" value={share} style={{ flex: 1, minWidth: 0 }} />
        <span className="note">{percent(share)}</span>
      </p>
      <Button onClick={stop}>Stop</Button>
    </div>
  );
}
