/** The demo has no sign-in: the page says in a header who it is. The auditor may only read. */
export const USERS = { guest: 'Guest', clerk: 'Clerk', auditor: 'Auditor' }
export const USER_HEADER = 'X-Demo-User'

export type User = keyof typeof USERS
