import account from './account.graphql';
import addCustomer from './add-customer.graphql';
import addVideo from './add-video.graphql';
import checkIn from './check-in.graphql';
import checkOut from './check-out.graphql';
import hold from './hold.graphql';
import live from './live.graphql';
import overdue from './overdue.graphql';
import renew from './renew.graphql';
import report from './report.graphql';
import search from './search.graphql';

/** In an order that works on an empty store. */
export const EXAMPLES: string[] = [
  addVideo,
  addCustomer,
  checkOut,
  renew,
  checkIn,
  search,
  overdue,
  hold,
  account,
  report,
  live,
];
