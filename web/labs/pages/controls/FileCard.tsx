import type { ReactElement } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Section } from '../../../components/widgets/Panel';
import { counted, kibibytes } from '../../../components/wording';
import { choose, closeFile } from '../commands';
import { Definition } from '../file/Definition';
import type { OpenFile } from '../store';

const FINDINGS_SHOWN_MAX = 50;

export function FileCard({ open: { file, summary } }: { readonly open: OpenFile }): ReactElement {
  const { pageCount, pageSize, pagesChecked, checksums, findings, findingsOmitted, definition, dictionaryProblem } =
    summary;
  return (
    <>
      <div className="scene-card stack">
        <h2>{file.name}</h2>
        <p>
          {counted(pageCount, 'page')} of {kibibytes(pageSize)}. Click a page in the tree to look inside it.
        </p>
        <p className="note">The file is only read, and never leaves your browser.</p>
        <Button onClick={closeFile}>Close the file</Button>
      </div>
      {!definition && dictionaryProblem && <p className="problem">{dictionaryProblem}</p>}
      <Definition definition={definition} />
      <Section
        title={findings.length === 0 ? 'No damage found' : counted(findings.length + findingsOmitted, 'finding')}
      >
        {findings.length === 0 && (
          <p className="verdict good">
            All {pagesChecked} pages in use have the right checksum ({checksums.join(', ')}), and every index page is
            valid.
          </p>
        )}
        {findings.slice(0, FINDINGS_SHOWN_MAX).map(({ page, message }, i) => (
          <p key={i} className="problem">
            {page !== null && (
              <button type="button" className="link" onClick={() => choose({ page: { space: 0, number: page } })}>
                Page {page}
              </button>
            )}{' '}
            {message}
          </p>
        ))}
        {findings.length > FINDINGS_SHOWN_MAX && (
          <p className="note">
            The first {FINDINGS_SHOWN_MAX} are shown; <code>latchwork inspect</code> lists more.
          </p>
        )}
      </Section>
    </>
  );
}
