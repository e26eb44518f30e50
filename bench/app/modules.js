// The app's thirty modules. Each has an entity, its transfer types, schemas, a service and a controller.
const NAMES =
  `Order Product Customer Invoice Shipment Supplier Warehouse Payment Refund Coupon Review Ticket
  Campaign Contract Employee Device Report Webhook Category Brand Region Carrier Currency Article Banner
  Folder Label Reminder Survey Template`.split(/\s+/);

/** A few controllers hold a third of the routes, and most are small. */
function routeCount(index) {
  if (index < 3) return 20;
  if (index < 12) return 9;
  return index < 17 ? 4 : 3;
}

/** The entities form a tree, with relations in both directions, so each file reaches all the others. */
export const MODULES = NAMES.map((Name, index) => ({
  Name,
  name: Name.toLowerCase(),
  index,
  routes: routeCount(index),
}));
for (const module of MODULES.slice(1)) module.parent = MODULES[(module.index - 1) >> 2];
MODULES[0].parent = MODULES.at(-1);

export const childrenOf = (module) => MODULES.filter(({ parent }) => parent === module);

export const fileOf = ({ name }, kind) => `src/modules/${name}/${name}.${kind}.ts`;

/** How a file of one module imports a file of another. */
export const specifierOf = ({ name }, kind) => `../${name}/${name}.${kind}`;
