/** What goes into the dock beneath a stage, besides plain buttons. */
import * as Popover from '@radix-ui/react-popover';
import { createContext, type ReactElement, type ReactNode, use, useState } from 'react';
import { Button } from '../../components/widgets/Button';
import { Paste, type PasteProps } from '../../components/widgets/Paste';
import { part } from '../../player/surroundings';
import styles from './dock.module.css';

const CloseContext = createContext<() => void>(() => {});

/** For a control in a menu that starts something to watch, which the menu would cover. */
export const useCloseMenu = (): (() => void) => use(CloseContext);

interface DockMenuProps {
  readonly label: string;
  /** Other names by which a lesson may point at it. */
  readonly names?: readonly string[];
  readonly children: ReactNode;
}

/** A button that opens a small form over the stage. The form is unmounted when it closes, so keep typed text in a store. */
export function DockMenu({ label, names = [], children }: DockMenuProps): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <Popover.Root open={isOpen} onOpenChange={setOpen}>
      <Popover.Trigger asChild>
        <Button {...part(label, ...names)}>
          {label} <span aria-hidden="true">▾</span>
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className={styles.menu}
          aria-label={label}
          side="top"
          align="start"
          sideOffset={8}
          collisionPadding={8}
        >
          <CloseContext value={() => setOpen(false)}>{children}</CloseContext>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

/** A box for pasted text that closes its menu, so that what is loaded can be seen. */
export function MenuPaste({ onLoad, ...props }: PasteProps): ReactElement {
  const close = useCloseMenu();
  return (
    <Paste
      {...props}
      onLoad={(text) => {
        close();
        onLoad(text);
      }}
    />
  );
}
