import { customerRoutes } from '../../modules/customers/api/routes.js';
import { rentalListRoutes } from '../../modules/lending/api/rental-list-routes.js';
import { lendingRoutes } from '../../modules/lending/api/rental-routes.js';
import type { Route } from '../../api/rest/route.js';
import type { DateOrder } from '../../platform/time/spellings.js';
import { videoRoutes } from '../../modules/catalog/api/video-routes.js';

export function restRoutes(dateOrder: DateOrder | undefined): Route[] {
  return [...customerRoutes, ...videoRoutes(dateOrder), ...lendingRoutes, ...rentalListRoutes];
}
