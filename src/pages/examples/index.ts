import addCustomer from './add-customer.graphql';
import addVideo from './add-video.graphql';
import checkIn from './check-in.graphql';
import checkOut from './check-out.graphql';
import overdue from './overdue.graphql';
import search from './search.graphql';

/** In an order that works on an empty store. */
export const EXAMPLES: string[] = [addVideo, addCustomer, checkOut, checkIn, search, overdue];
