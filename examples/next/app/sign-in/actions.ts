'use server'
import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { database } from '@/lib/database'
import { COOKIE } from '@/lib/session'

/** This stands in for your own sign-in, and believes whoever asks. */
export async function signIn(form: FormData): Promise<void> {
  const [db, Token] = [await database(), crypto.randomUUID()]
  await db
    .insertInto('Sessions')
    .values({ Token, EmployeeID: Number(form.get('employee')) })
    .execute()
  ;(await cookies()).set(COOKIE, Token, { httpOnly: true, sameSite: 'lax' })
  redirect('/')
}
