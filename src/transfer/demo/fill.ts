import { importRecords } from '../import/importer.js';
import { KINDS } from '../import/kinds/index.js';
import type { Store } from '../../store.js';
import {
  sellAtTheTill,
  setDemoPolicy,
  setDemoPrices,
  signUpFamilies,
  workTheCounter,
} from './counter.js';
import { demoCustomers, demoRentals, demoVideos, setDemoFormats } from './stock.js';

/** Fills an empty store with invented records, dated from today. */
export async function fillDemoStore(store: Store): Promise<void> {
  const today = store.calendar.today();
  const onProblem = (problem: object): never => {
    throw new Error(`The demo data breaks a rule: ${JSON.stringify(problem)}`);
  };
  await setDemoPolicy(store);
  await importRecords(store, KINDS.videos, demoVideos, { onProblem });
  await setDemoFormats(store.session);
  await setDemoPrices(store);
  await importRecords(store, KINDS.customers, () => demoCustomers(today), { onProblem });
  await importRecords(store, KINDS.rentals, () => demoRentals(today), { onProblem });
  await workTheCounter(store);
  await sellAtTheTill(store);
  await signUpFamilies(store);
}
