import { Desks } from './live-updates.js'
import source from './live-updates.tsx?raw'
import server from './pretend-live-server.ts?raw'

/** Save at one desk, and the other follows. Edit one row at both to see its mark. */
export default {
  title: 'Tools/Live updates',
  parameters: { files: { 'live-updates.tsx': source, 'pretend-live-server.ts': server } },
}

export const TwoDesks = () => <Desks />
