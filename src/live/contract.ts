// What the layers above may use of live/.
export { SharedLive } from './live-updates.js'
