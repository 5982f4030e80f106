/** The dock while a file is open: finding a key, giving the table's definition, and going to the damage. */
import { type FormEvent, type ReactElement, useState } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { percent } from '../../../components/wording';
import { DockMenu, MenuPaste } from '../../kit/Dock';
import { choose, closeFile, defineFile, findInFile } from '../actions';
import type { FileSummary, FocusView } from '../worker';

export function FileControls({
  summary: { definition, findings },
  focus,
}: {
  readonly summary: FileSummary;
  readonly focus: FocusView | null;
}): ReactElement {
  const [key, setKey] = useState('');
  function onSubmit(event: FormEvent): void {
    event.preventDefault();
    if (focus) void findInFile(focus.index.id, key);
  }
  const damaged = [...new Set(findings.flatMap(({ page }) => page ?? []))];
  const next = damaged.at((damaged.indexOf(focus?.page.id.number ?? -1) + 1) % damaged.length);
  return (
    <>
      {definition && (
        <form className={ui.row} onSubmit={onSubmit}>
          <input
            aria-label="Key to find"
            required
            placeholder={`a key of ${focus?.index.name}`}
            value={key}
            onChange={({ target }) => setKey(target.value)}
          />
          <Button type="submit" primary>
            Find this key
          </Button>
        </form>
      )}
      <DockMenu
        label={definition ? 'Use another definition' : 'Paste the definition'}
        names={definition ? [`Table ${definition.table}`] : ['No definition yet']}
      >
        <p>With its CREATE TABLE, a file’s keys and rows are decoded. Paste it here, or drop a dump that has it.</p>
        <MenuPaste
          label="Table definition"
          hint="CREATE TABLE …, and any ALTER TABLE … ADD COLUMN since."
          action="Decode the rows"
          onLoad={(text) => defineFile('The definition', text)}
        />
      </DockMenu>
      {next !== undefined && (
        <Button onClick={() => choose({ page: { space: 0, number: next } })}>Go to damaged page {next}</Button>
      )}
      <Button onClick={closeFile}>Close the file</Button>
    </>
  );
}

export function Verifying({ name, share }: { readonly name: string; readonly share: number }): ReactElement {
  return (
    <p className={ui.row}>
      Verifying {name}
      <progress aria-label="Pages verified" value={share} />
      {percent(share)}
    </p>
  );
}
