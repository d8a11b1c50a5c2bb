import 'server-only'
import { database } from './database'

export const COOKIE = 'session'

export interface User {
  readonly id: number
  readonly name: string
}

const TOKEN = new RegExp(`(?:^|; )${COOKIE}=([\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12})`)

/** It takes the headers, since a stream of live updates asks again after its request has ended. */
export async function userOf(headers: Headers): Promise<User | undefined> {
  const token = TOKEN.exec(headers.get('Cookie') ?? '')?.[1]
  if (!token) return undefined
  const db = await database()
  const found = await db
    .selectFrom('Sessions')
    .innerJoin('Employees', 'Employees.ID', 'Sessions.EmployeeID')
    .select(['Employees.ID', 'Employees.Name'])
    .where('Token', '=', token)
    .executeTakeFirst()
  return found && { id: Number(found.ID), name: String(found.Name) }
}
