// What the layers above may use of remote/.
export { bindRemote } from './bind-remote.js'
export { listFilter } from './request.js'
