import * as Primitive from '@radix-ui/react-dialog';
import { type ReactElement, type ReactNode, useState } from 'react';
import ui from '../styles/ui.module.css';
import { Button } from './Button';
import styles from './dialog.module.css';

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Open for as long as it is mounted. The focus then goes back to where it was. */
export function Dialog({ title, onClose, children }: DialogProps): ReactElement {
  const [opener] = useState(document.activeElement);
  return (
    <Primitive.Root open onOpenChange={onClose}>
      <Primitive.Portal>
        <Primitive.Overlay className={styles.veil}>
          <Primitive.Content
            className={styles.dialog}
            aria-describedby={undefined}
            onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
          >
            <div className={ui.row}>
              <Primitive.Title className={styles.title}>{title}</Primitive.Title>
              <Primitive.Close asChild>
                <Button small>Close</Button>
              </Primitive.Close>
            </div>
            {children}
          </Primitive.Content>
        </Primitive.Overlay>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
