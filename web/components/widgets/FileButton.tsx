import { type ComponentProps, type ReactElement, useRef } from 'react';
import { Button } from './Button';

export function FileButton({
  onFile,
  ...rest
}: ComponentProps<typeof Button> & { readonly onFile: (file: File) => unknown }): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...rest} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) onFile(target.files[0]);
          // Otherwise choosing the same file again would be no change.
          target.value = '';
        }}
      />
    </>
  );
}
