import { signedIn } from '@/lib/api'
import { OrdersScreen } from './orders-screen'

export default async function Page() {
  const { user, adapter } = await signedIn()
  await adapter.fill('Products')
  await adapter.fill('Orders', { include: ['OrderLines'] })
  return <OrdersScreen key={user.id} user={user} rendered={adapter.dataSet.toJSON()} />
}
