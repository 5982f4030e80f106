/** What Details says of an open file: its damage, its indexes and its definition. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Choices } from '../../../components/widgets/Button';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { byteSize, counted, grouped, kibibytes, percent } from '../../../components/wording';
import { part } from '../../../player/surroundings';
import { choose } from '../actions';
import { lab } from '../lab';
import { COLOURINGS, type OpenFile } from '../view';
import type { FileSummary } from '../worker';
import styles from './details.module.css';

const FINDINGS_SHOWN_MAX = 50;

function Findings({
  summary: { findings, findingsOmitted, pagesChecked, checksums },
}: {
  readonly summary: FileSummary;
}): ReactElement {
  return (
    <Section title={findings.length === 0 ? 'No damage found' : counted(findings.length + findingsOmitted, 'finding')}>
      {findings.length === 0 && (
        <p className={classes(ui.verdict, ui.good)}>
          All {pagesChecked} pages in use have the right checksum ({checksums.join(', ')}), and every index page is
          valid.
        </p>
      )}
      {findings.slice(0, FINDINGS_SHOWN_MAX).map(({ page, message }, i) => (
        <p key={i} className={ui.problem}>
          {page !== null && (
            <button type="button" className={ui.link} onClick={() => choose({ page: { space: 0, number: page } })}>
              Page {page}
            </button>
          )}{' '}
          {message}
        </p>
      ))}
      {findings.length > FINDINGS_SHOWN_MAX && (
        <p className={ui.note}>
          The first {FINDINGS_SHOWN_MAX} are shown; <code>latchwork inspect</code> lists more.
        </p>
      )}
    </Section>
  );
}

function Indexes({ summary: { indexes, pageSize } }: { readonly summary: FileSummary }): ReactElement {
  const colouring = lab.use(({ view }) => view.colouring);
  return (
    <Section title="The whole file" {...part('What a rebuild would save')}>
      <Choices
        label="Colours of the file’s pages"
        value={colouring}
        options={COLOURINGS.map((each) => [each, `by ${each}`])}
        onChange={(each) => lab.setView({ colouring: each })}
      />
      {indexes.map(({ id, name, levels, pageCount, records, fill, garbageBytes, pagesAfterRebuild }) => (
        <div key={id}>
          <button type="button" className={classes(ui.link, styles.name)} onClick={() => choose({ indexId: id })}>
            {name}
          </button>
          <Facts>
            <Fact name="levels" value={levels} />
            <Fact name="pages" value={grouped(pageCount)} />
            <Fact name="records" value={grouped(records)} />
            <Fact name="leaves full" value={percent(fill)} />
            <Fact name="garbage" value={byteSize(garbageBytes)} />
            <Fact
              name="a rebuild would save"
              value={
                pageCount > pagesAfterRebuild
                  ? `about ${byteSize((pageCount - pagesAfterRebuild) * pageSize)}`
                  : 'nothing'
              }
            />
          </Facts>
        </div>
      ))}
    </Section>
  );
}

export function FileDetails({ open: { file, summary } }: { readonly open: OpenFile }): ReactElement {
  const { pageCount, pageSize, definition, dictionaryProblem } = summary;
  return (
    <>
      <Section title={<span className={styles.name}>{file.name}</span>}>
        <p>
          {counted(pageCount, 'page')} of {kibibytes(pageSize)}, {byteSize(pageCount * pageSize)} in all. The file is
          only read, and never leaves your browser.
        </p>
        {!definition && dictionaryProblem && <p className={ui.problem}>{dictionaryProblem}</p>}
        {!definition && <p className={ui.note}>It has no definition yet, so a record is named by its first bytes.</p>}
        {definition && (
          <p className={classes(ui.note, styles.name)}>
            It is decoded as the table {definition.table}
            {definition.source === 'dictionary' && ', whose definition comes from the file’s own dictionary'}.
          </p>
        )}
        {definition?.notes.map((note) => (
          <p key={note} className={ui.note}>
            {note}
          </p>
        ))}
      </Section>
      <Findings summary={summary} />
      <Indexes summary={summary} />
    </>
  );
}
