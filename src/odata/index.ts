export { ODataTransport } from './odata-transport.js'
export type { ODataTransportOptions } from './options.js'
