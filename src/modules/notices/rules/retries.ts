import type { DeliveryStatus } from '../tables.js';

const [MINUTE, HOUR] = [60, 3600];

/** Seconds from each failure to the next attempt: about three days in all. */
const DELAYS = [
  ...[2, 15],
  ...[1, 5, 30].map((minutes) => minutes * MINUTE),
  ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR),
];

const JITTER = 0.1;

export type Outcome =
  | { kind: 'delivered' }
  /** `failed` may pass, `refused` will not, and `dropped` was not sent as it is no longer true. */
  | { kind: 'failed' | 'refused' | 'dropped'; reason: string };

export interface NextStep {
  status: DeliveryStatus;
  /** Null unless the delivery waits. */
  delaySeconds: number | null;
}

const FINAL = {
  delivered: 'DELIVERED',
  failed: 'FAILED',
  refused: 'FAILED',
  dropped: 'DROPPED',
} as const;

/** `random`, from 0 to 1, spreads out the retries of deliveries that failed together. */
export function nextStep({ kind }: Outcome, earlierAttempts: number, random: number): NextStep {
  const delay = kind === 'failed' ? DELAYS[earlierAttempts] : undefined;
  return delay === undefined
    ? { status: FINAL[kind], delaySeconds: null }
    : { status: 'WAITING', delaySeconds: delay * (1 + JITTER * random) };
}
