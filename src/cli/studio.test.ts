import { EventEmitter, once } from 'node:events'
import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { request } from 'node:http'
import { createServer } from 'node:net'
import { PassThrough } from 'node:stream'
import { expect, onTestFinished, test } from 'vitest'
import { run } from './run.js'
import { withoutPassword } from './studio/secrets.js'
import { root, rowbind, scratch } from './testing/command.js'

// The page, and a database behind it, are tested from the packed package: see package-test/studio.spec.ts.

const { folder, path, write, read } = scratch()
const elsewhere = scratch()

async function start(...args) {
  const terminal = Object.assign(new EventEmitter(), { stdout: new PassThrough(), stderr: new PassThrough() })
  const ended = run(['studio', ...args], terminal)
  onTestFinished(async () => {
    terminal.emit('SIGINT')
    expect([await ended, terminal.listenerCount('SIGINT')]).toEqual([0, 0])
  })
  const line = String(await once(terminal.stdout, 'data'))
  const { port, searchParams } = new URL(line)
  const token = searchParams.get('token')
  const ask = async (path, { body, ...headers } = {}) => {
    const options = { host: '127.0.0.1', port, path, method: body ? 'POST' : 'GET', agent: false }
    const [reply] = await once(
      request({ ...options, headers: { authorization: `Bearer ${token}`, ...headers } }).end(body),
      'response',
    )
    return { status: reply.statusCode, answer: JSON.parse(Buffer.concat(await reply.toArray())) }
  }
  const save = (name, body, more = '') =>
    ask(`/studio/file?name=${encodeURIComponent(name)}${more}`, { body })
  return { line, port, token, ask, save }
}

test('it prints an address with a token of its own, and answers only its own page', async () => {
  const file = write('parts.csv', 'Name,Part No\nBolt,7\nBolt,8\n')
  const before = readdirSync(folder)
  const [{ line, port, ask }, other] = [await start(file), await start(file)]
  expect(line).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}\n$/)
  const { answer } = await ask('/studio/session', { origin: `http://127.0.0.1:${port}` })
  expect(answer.dataSet.tables).toMatchObject([
    { name: 'parts', primaryKey: ['Part No'], rows: { length: 2 } },
  ])
  for (const route of ['/studio/session', '/api/query', '/studio/file?name=a.ts', '/assets/../index.js']) {
    const statusWith = async (headers) => (await ask(route, { body: '{}', ...headers })).status
    expect([
      await statusWith({ authorization: '' }),
      await statusWith({ authorization: `Bearer ${other.token}` }),
    ]).toEqual([401, 401])
    for (const foreign of [
      { host: `shop.example:${port}` },
      { origin: `http://127.0.0.1:${other.port}` },
      { origin: 'null' },
    ])
      expect(await statusWith(foreign)).toBe(403)
  }
  expect(readdirSync(folder)).toEqual(before)
  expect(await rowbind(['studio', file, '--port', port])).toMatchObject({
    code: 1,
    err: expect.stringContaining('another program has it'),
  })
})

test('it writes in its own folder, and replaces only what it wrote or was told to', async () => {
  const { save } = await start(write('shop.csv', 'ID\n1\n'))
  expect([(await save('src/a.ts', 'one')).answer, (await save('src/a.ts', 'two')).answer]).toEqual([
    'written',
    'written',
  ])
  write('src/a.ts', 'edited by hand')
  expect([(await save('src/a.ts', 'three')).answer, read('src/a.ts')]).toEqual(['exists', 'edited by hand'])
  await save('src/a.ts', 'three', '&replace=true')
  expect([read('src/a.ts'), readdirSync(path('src'))]).toEqual(['three', ['a.ts']])
  symlinkSync(elsewhere.folder, path('link'), 'junction')
  for (const name of [elsewhere.path('a.ts'), 'link/a.ts', 'run.sh', ''])
    expect((await save(name, 'x')).status).toBe(400)
  expect(readdirSync(elsewhere.folder)).not.toContain('a.ts')
})

test('it never writes over TableAdapters, and with --read-only writes nothing', async () => {
  const file = write('adapters.xsd', readFileSync(`${root}src/cli/testing/adapters.xsd`))
  expect((await (await start(file)).save('adapters.xsd', 'x', '&replace=true')).answer.detail).toMatch(
    /TableAdapters/,
  )
  expect((await (await start(file, '--read-only')).save('new.ts', 'x')).status).toBe(403)
  expect(readdirSync(folder)).not.toContain('new.ts')
})

test('no failure shows the password', async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close())
  const place = `127.0.0.1:${server.address().port}`
  for (const source of [
    `postgres://me:s3cret@${place}/db`,
    `mysql://me:s3cret@${place}/db`,
    'host=127.0.0.1 password=s3cret',
  ]) {
    const { code, out, err } = await rowbind(['studio', source])
    expect([code, out, err.includes('s3cret')]).toEqual([1, '', false])
  }
  expect(withoutPassword(`postgres://me:a%40b+c@${place}/db`)('a@b+c or a%40b+c')).toBe('*** or ***')
})
