/** How the hub identifies itself to other programs. A test checks that this matches package.json. */
export const PRODUCT = { name: 'aip-device-hub', version: '0.1.0' };
