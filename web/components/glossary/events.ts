export const EVENT_TERMS = {
  event: 'A job stored in the database: some SQL, and a schedule that says when to run it.',
  scheduler:
    'The part of the server that runs each event when it is due. It is off until event_scheduler is set to ON.',
  'wall clock': 'The time that people in one place read on their clocks. In many places it is moved twice a year.',
  UTC: 'The world’s reference time. It is the same everywhere, and is never moved for summer.',
  'time zone': 'The rules that give one place’s wall-clock time for each moment of UTC.',
  STARTS: 'The first time on a repeating event’s schedule. All the later ones are counted from it.',
  PRESERVE: 'ON COMPLETION PRESERVE keeps a finished event, disabled. Without it the event is deleted.',
  dump: 'A backup in the form of SQL statements. Restoring it means running them.',
  gap: 'The wall-clock times that never happen, when the clocks go forward.',
  fold: 'The wall-clock times that happen twice, when the clocks go back.',
  queue: 'The enabled events in order of their next run. It lives in memory and is planned afresh at every start.',
  'UTC-only rule':
    'The scheduler before 2007 forgot an event’s zone, and simply ran it every so many seconds or months of UTC.',
  SYSTEM: 'The zone of the server’s host. A dump does not say which that is.',
} as const;
