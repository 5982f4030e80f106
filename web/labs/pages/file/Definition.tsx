/** Giving a file its table's definition, and what that allows: finding a key. */
import { type FormEvent, type ReactElement, useState } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Section } from '../../../components/widgets/Panel';
import { Paste } from '../../../components/widgets/Paste';
import type { FileSummary } from '../../../workers/pages';
import { defineFile, findInFile } from '../commands';
import { usePages } from '../store';

export function Definition({ definition }: Pick<FileSummary, 'definition'>): ReactElement {
  const [key, setKey] = useState('');
  const index = usePages((state) => state.frame?.focus?.index);
  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    if (index) void findInFile(index.id, key);
  };
  return (
    <Section title={definition ? `Table ${definition.table}` : 'No definition yet'}>
      {definition ? (
        <>
          {definition.source === 'dictionary' && (
            <p className="note">The definition comes from the file’s own dictionary.</p>
          )}
          {definition.notes.map((note) => (
            <p key={note} className="note">
              {note}
            </p>
          ))}
          <form className="find-key" onSubmit={onSubmit}>
            <input
              aria-label="Key to find"
              required
              placeholder={`a key of ${index?.name}`}
              value={key}
              onChange={({ target }) => setKey(target.value)}
            />
            <Button type="submit">Find this key</Button>
          </form>
        </>
      ) : (
        <p className="note">With its CREATE TABLE, keys and rows are decoded. Paste it, or drop a dump that has it.</p>
      )}
      <Paste
        title={definition ? 'Use another definition' : 'Paste the definition'}
        label="Table definition"
        hint="CREATE TABLE …, and any ALTER TABLE … ADD COLUMN since."
        action="Decode the rows"
        onLoad={(text) => defineFile('The definition', text)}
      />
    </Section>
  );
}
