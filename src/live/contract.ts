// What the layers above may use of live/.
export type { LiveState } from './live-session.js'
export { SharedLive } from './live-updates.js'
