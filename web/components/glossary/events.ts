export const EVENT_TERMS = {
  gap: 'The wall-clock times that never happen, when the clocks go forward.',
  fold: 'The wall-clock times that happen twice, when the clocks go back.',
  queue: 'The enabled events in order of their next run. It lives in memory and is planned afresh at every start.',
  'UTC-only rule':
    'The scheduler before 2007 forgot an event’s zone, and simply ran it every so many seconds or months of UTC.',
  SYSTEM: 'The zone of the server’s host. A dump does not say which that is.',
} as const;
