/** How the hub introduces itself to other programs. A test keeps it equal to package.json. */
export const PRODUCT = { name: 'aip-device-hub', version: '0.1.0' };
