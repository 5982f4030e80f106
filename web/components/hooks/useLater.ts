import { useEffect, useRef, useState } from 'react';

/**
 * A value as it was a few animation frames ago, for as long as `lags` holds. Parts of a picture that lag by different
 * amounts are drawn in different frames, so that no one frame has all of a step's work.
 */
export function useLater<Value>(value: Value, frames: number, lags: boolean): Value {
  const [later, setLater] = useState<{ readonly value: Value } | null>(null);
  const latest = useRef(value);
  const isWaiting = useRef(false);
  latest.current = value;
  useEffect(() => {
    if (!lags) return setLater(null);
    if (isWaiting.current || later?.value === value) return;
    isWaiting.current = true;
    const wait = (left: number): unknown =>
      requestAnimationFrame(() => {
        if (left > 1) return wait(left - 1);
        isWaiting.current = false;
        return setLater({ value: latest.current });
      });
    wait(frames);
  }, [value, frames, lags, later]);
  return lags && later ? later.value : value;
}
