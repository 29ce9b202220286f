import { customerRoutes } from './customers/routes.js';
import { rentalListRoutes } from './rentals/list-routes.js';
import { lendingRoutes } from './rentals/routes.js';
import type { Route } from './rest/route.js';
import type { DateOrder } from './time/spellings.js';
import { videoRoutes } from './videos/routes.js';

export function restRoutes(dateOrder: DateOrder | undefined): Route[] {
  return [...customerRoutes, ...videoRoutes(dateOrder), ...lendingRoutes, ...rentalListRoutes];
}
