/** From least to most trusted. Each role may do all that those before it may. */
export const ROLES = ['catalog', 'clerk', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** The lowest role for each action. Every GraphQL field and REST route names one. */
export const PERMISSIONS = {
  browse: 'catalog',
  readRecords: 'clerk',
  editCustomers: 'clerk',
  lend: 'clerk',
  takePayments: 'clerk',
  editCatalog: 'admin',
  editPolicy: 'admin',
  editPrices: 'admin',
  waive: 'admin',
  voidAndRefund: 'admin',
  readAuditLog: 'admin',
  manageDeliveries: 'admin',
  anonymize: 'admin',
  deleteAndRestore: 'admin',
  readMetrics: 'admin',
} as const satisfies Record<string, Role>;
export type Action = keyof typeof PERMISSIONS;

export function may(role: Role, action: Action): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(PERMISSIONS[action]);
}
