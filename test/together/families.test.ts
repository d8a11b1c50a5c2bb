import { changedElsewhere } from 'rowbind'
import { describe, expect, test } from 'vitest'
import { choose, openSite, until } from './site.js'

const { open, elsewhere, elsewhereSeenBy, saved } = await openSite()
const TASKS = ['task1', 'task2', 'task3']

test.each([
  ['delete', (page) => page.Jobs.find(3).delete()],
  ['delete of a grandparent', (page) => page.Teams.find('B').delete()],
])('undoing a %s brings back the children that arrived after it', async (_, remove) => {
  const page = await open({ loads: 'details' })
  remove(page)
  await page.adapter.fill('Tasks')
  expect(page.Tasks.find(3, 1)).toBeUndefined()
  page.history.undo()
  expect([page.Tasks.find(3, 1)?.Tag, page.set.hasChanges()]).toEqual(['task3', false])
})

describe.each([false, true])('with live updates %s', (isLive) => {
  test.each([
    ['mine', TASKS],
    ['theirs', ['task3']],
  ])('%s keeps or drops the whole family that they deleted', async (side, tasks) => {
    const page = await open({ isLive })
    page.Tasks.find(1, 2)!.Note = 'mine'
    await elsewhereSeenBy(page, ({ Jobs }) => Jobs.find(1).delete())
    expect(await choose(page, side)).toEqual(['theyDeleted job1'])
    expect([await saved('Tasks'), page.rowsOf('Tasks').map((row) => row.get('Tag'))]).toEqual([tasks, tasks])
  })

  test.each([
    ['mine', ['task3']],
    ['theirs', ['new', ...TASKS]],
  ])('a delete meets a child that was added since, and %s decides for the family', async (side, tasks) => {
    const page = await open({ isLive })
    page.Teams.find('A')!.delete()
    await elsewhereSeenBy(page, ({ Tasks }) => Tasks.add({ Job: 2, No: 1, Tag: 'new' }))
    expect(await choose(page, side)).toEqual(['iDeleted job2'])
    expect([await saved('Tasks'), page.rowsOf('Tasks').map((row) => row.get('Tag'))]).toEqual([tasks, tasks])
  })

  test.each([
    ['mine', 7],
    ['theirs', 8],
  ])("both change a row's key, and %s leaves one row", async (side, key) => {
    const page = await open({ isLive })
    page.Tasks.find(1, 1)!.No = 7
    await elsewhereSeenBy(page, ({ Tasks }) => (Tasks.find(1, 1).No = 8))
    expect(await choose(page, side)).toEqual(['bothChanged task1'])
    expect([await saved('Tasks'), await saved('Tasks', 'No')]).toEqual([TASKS, [1, 2, key]])
  })

  test.each(['mine', 'theirs'])('both add a key, and the row is %s', async (side) => {
    const page = await open({ isLive })
    page.Teams.add({ Code: 'N', Tag: 'new', Name: 'mine' })
    await elsewhereSeenBy(page, ({ Teams }) =>
      Teams.add({ Code: 'N', Tag: 'new', Name: 'theirs', Note: 'kept' }),
    )
    expect((await page.failToSave()).code).toBe('Constraint')
    expect(await choose(page, side)).toEqual(['bothAdded new'])
    expect(page.Teams.find('N')).toMatchObject({ Name: side, Note: 'kept', rowState: 'unchanged' })
  })
})

test('a key that was never known to be free is refused, with no offer to overwrite its row', async () => {
  const page = await open({ loads: 'details' })
  page.Tasks.add({ Job: 3, No: 1 })
  expect(await page.failToSave()).toMatchObject({ code: 'Constraint', conflicts: [] })
})

test('so is one that was chosen before its range was loaded', async () => {
  const page = await open({ loads: 'details' })
  page.Tasks.add({ Job: 3, No: 1 })
  await page.adapter.fill('Tasks')
  expect(await page.failToSave()).toMatchObject({ code: 'Constraint', conflicts: [] })
})

test('so is one that they have given to an old row which is not loaded', async () => {
  const page = await open({ loads: 'details' })
  await until(() => expect(page.Tasks.rows.count).toBe(2))
  page.Tasks.add({ Job: 1, No: 3, Tag: 'new' })
  await elsewhere(({ Tasks }) => ((Tasks.find(3, 1)!.No = 3), (Tasks.find(3, 3)!.Job = 1)))
  expect(await page.failToSave()).toMatchObject({ code: 'Constraint', conflicts: [] })
})

test('a row that they deleted is not taken for the one that they then gave its key', async () => {
  const page = await open()
  page.Jobs.find(1)!.delete()
  await elsewhere(({ Tasks }) => Tasks.find(1, 2)!.delete())
  await elsewhere(({ Tasks }) => (Tasks.find(1, 1)!.No = 2))
  expect(await choose(page, 'mine')).toEqual(['iDeleted task1'])
  expect(await saved('Tasks')).toEqual(['task3'])
})

test('a key that they have given to an old row is refused in the same way', async () => {
  const page = await open()
  page.Teams.add({ Code: 'N', Tag: 'new' })
  await elsewhere(({ Teams }) => (Teams.find('B')!.Code = 'N'))
  expect(await page.failToSave()).toMatchObject({ code: 'Constraint', conflicts: [] })
})

test('a child that was deleted before its parent is part of the same choice', async () => {
  const page = await open()
  page.Jobs.find(2)!.delete()
  page.Teams.find('A')!.delete()
  await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'Z'))
  expect(await choose(page, 'theirs')).toEqual(['iDeleted teamA'])
  expect(page.Jobs.select().map(({ Team }) => Team)).toEqual(['Z', 'Z', 'B'])
})

test('all changes can be rejected after a row has come in under a key that an unsaved change holds', async () => {
  const page = await open()
  page.Teams.find('B')!.Code = 'N'
  await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'N'))
  await page.adapter.fill('Jobs')
  page.set.rejectChanges()
  expect(page.Jobs.select().map(({ Team }) => Team)).toEqual(['N', 'N', 'B'])
})

test.each([['B'], ['A', 'B']].map((codes) => [codes]))(
  'rows whose keys they swapped keep their edits and children, with %j edited',
  async (codes) => {
    const page = await open()
    const [a, b] = [page.Teams.find('A')!, page.Teams.find('B')!]
    for (const code of codes) page.Teams.find(code)!.Note = `mine in ${code}`
    await elsewhere(({ Teams }) => {
      const first = Teams.find('A')!
      first.Code = 'C'
      Teams.find('B')!.Code = 'A'
      first.Code = 'B'
    })
    await choose(page, 'mine')
    expect([a.Code, b.Code, b.Note, page.set.hasChanges()]).toEqual(['B', 'A', 'mine in B', false])
    expect(page.Jobs.select().map(({ Team }) => Team)).toEqual(['B', 'B', 'A'])
  },
)

test.each(['mine', 'theirs'])(
  'a late fill does not bring back a row that they deleted, after %s',
  async (side) => {
    const page = await open()
    page.line.nextRead = 'lateReply'
    const late = page.adapter.fill('Jobs')
    await page.adapter.count('Jobs')
    await elsewhere(({ Teams }) => Teams.find('B')!.delete())
    page.Jobs.find(3)!.Name = 'mine'
    await choose(page, side)
    page.line.deliver()
    await late
    expect(page.Jobs.select("Tag = 'job3'")).toHaveLength(side === 'mine' ? 1 : 0)
  },
)

test('a gone row is settled before the one that has been given its key', async () => {
  const page = await open()
  page.Tasks.find(1, 1)!.Name = 'mine'
  page.Tasks.find(3, 1)!.delete()
  await elsewhere(({ Tasks }) => (Tasks.find(1, 1)!.delete(), (Tasks.find(3, 1)!.Job = 1)))
  const { conflicts } = await page.failToSave()
  expect(conflicts.map(({ kind }) => kind)).toEqual(['theyDeleted', 'iDeleted'])
  expect(() => conflicts[1].resolve('mine')).toThrow(/settle that row first/)
  await choose(page, 'mine')
  expect(await saved('Tasks')).toEqual(['task1', 'task2'])
})

test('a row that is saved alone waits for the edited one whose key it has been given', async () => {
  const page = await open()
  const [moved, gone] = [page.Tasks.find(1, 1)!, page.Tasks.find(3, 1)!]
  gone.No = 3
  moved.Name = 'mine'
  await elsewhere(({ Tasks }) => (Tasks.find(3, 1)!.delete(), (Tasks.find(1, 1)!.Job = 3)))
  const { conflicts } = await page.adapter.save({ rows: [moved] }).catch((error) => error)
  expect(() => conflicts[0].resolve('mine')).toThrow(/settle that row first/)
  await choose(page, 'mine')
  expect([moved.Job, moved.Name, gone.No, page.set.hasChanges()]).toEqual([3, 'mine', 3, false])
  expect(await saved('Tasks')).toEqual(['task1', 'task2', 'task3'])
})

test('a refresh shows an edited row once, although its children have its new key', async () => {
  const page = await open()
  page.Teams.find('B')!.Note = 'mine'
  await elsewhere(({ Teams }) => (Teams.find('B')!.Code = 'Z'))
  await page.adapter.refresh()
  expect(page.rowsOf('Teams').map((row) => row.get('Tag'))).toEqual(['teamA', 'teamB'])
  await choose(page, 'mine')
  expect(page.Jobs.find(3)!.getParentRow('TeamJobs')).toMatchObject({ Code: 'Z', Note: 'mine' })
})

test('a refresh does not bring a deleted row back under a new key, although another has its old one', async () => {
  const page = await open()
  page.Teams.find('B')!.delete()
  await elsewhere(({ Teams }) => ((Teams.find('B')!.Code = 'Z'), Teams.add({ Code: 'B', Tag: 'new' })))
  await page.adapter.refresh()
  expect(page.Teams.find('Z')).toBeUndefined()
})

test('a family that holds a row twice can be deleted', async () => {
  const page = await open()
  await elsewhere(({ Tasks }) => (Tasks.find(3, 1)!.No = 2))
  await page.adapter.fill('Tasks', { filter: 'Job = 3' })
  await elsewhere(({ Tasks }) => (Tasks.find(3, 2)!.Note = 'theirs'))
  page.Jobs.find(3)!.delete()
  await choose(page, 'mine')
  expect(await saved('Tasks')).toEqual(['task1', 'task2'])
})

test('a choice is refused if it keeps a key that they have given to the row in its way', async () => {
  const page = await open()
  page.Teams.find('A')!.Note = 'mine'
  page.Teams.find('B')!.Code = 'C'
  await elsewhere(({ Teams }) => ((Teams.find('A')!.Code = 'C'), (Teams.find('B')!.Code = 'A')))
  const { conflicts } = await page.failToSave()
  const conflict = conflicts.find(({ mine }) => mine!.Tag === 'teamB')!
  expect(() => conflict.resolve('mine')).toThrow('already')
  conflict.resolve('theirs')
  expect(page.Teams.find('C')).toMatchObject({ Tag: 'teamA', Note: 'mine' })
})

test('a row that takes the key of one which they deleted does not take its children', async () => {
  const page = await open()
  page.Teams.find('B')!.Note = 'mine'
  await elsewhere(({ Teams }) => (Teams.find('A')!.delete(), (Teams.find('B')!.Code = 'A')))
  await choose(page, 'mine')
  expect(page.Jobs.select("Team = 'A'").map(({ Tag }) => Tag)).toEqual(['job3'])
})

describe('a row that they have given the key of another', () => {
  const renumber = () =>
    elsewhere(({ Tasks }) => {
      const first = Tasks.find(1, 1)!
      Tasks.find(1, 2)!.No = 9
      first.No = 2
    })

  test('leaves that one on the screen', async () => {
    const page = await open()
    page.Tasks.find(1, 1)!.Note = 'mine'
    await renumber()
    await choose(page, 'mine')
    expect(page.rowsOf('Tasks').map((row) => row.get('No'))).toEqual([2, 9, 1])
  })

  test("never gets that one's edits", async () => {
    const page = await open()
    page.Tasks.find(1, 1)!.Note = page.Tasks.find(1, 2)!.Name = 'mine'
    await renumber()
    const { conflicts } = await page.failToSave()
    const [first, second] = ['task1', 'task2'].map((tag) => conflicts.find(({ mine }) => mine!.Tag === tag)!)
    for (const conflict of [first, second]) conflict!.resolve('mine')
    await page.adapter.save()
    expect(page.Tasks.find(1, 2)).toMatchObject({ Name: 'task1 name', Note: 'mine' })
    expect(page.Tasks.find(1, 9)).toMatchObject({ Name: 'mine', Note: 'task2 note' })
  })
})

test('a child that they moved out of a family which both have deleted can come back', async () => {
  const page = await open()
  page.Teams.find('A')!.delete()
  await elsewhere(({ Teams, Jobs }) => ((Jobs.find(2)!.Team = 'B'), Teams.find('A')!.delete()))
  expect(await choose(page, 'theirs')).toEqual(['iDeleted job2'])
  expect(page.Jobs.select().map(({ Team }) => Team)).toEqual(['B', 'B'])
})

test('a move can be rejected after they have deleted the parent that the row came from', async () => {
  const page = await open()
  page.Tasks.find(1, 2)!.Job = 3
  await elsewhere(({ Jobs }) => Jobs.find(1)!.delete())
  await page.adapter.refresh('Jobs')
  page.set.rejectChanges()
  expect([page.Jobs.find(1), page.set.enforceConstraints]).toEqual([undefined, true])
  await page.adapter.refresh()
  expect(page.rowsOf('Tasks').map((row) => row.get('Tag'))).toEqual(['task3'])
})

test('putting a family back can be rejected after they have given its key to another row', async () => {
  const page = await open()
  page.Teams.find('A')!.Note = 'mine'
  await elsewhere(({ Teams }) => (Teams.find('A')!.delete(), (Teams.find('B')!.Code = 'A')))
  await page.adapter.fill('Jobs')
  ;(await page.failToSave()).conflicts[0]!.resolve('mine')
  page.set.rejectChanges()
  expect([page.set.enforceConstraints, page.Jobs.find(3)!.Team]).toEqual([true, 'A'])
})

test('leaving a family deleted keeps my edit to a child that they had moved out of it', async () => {
  const page = await open()
  page.Jobs.find(1)!.Note = page.Tasks.find(1, 2)!.Note = 'mine'
  await elsewhere(({ Jobs, Tasks }) => ((Tasks.find(1, 2)!.Job = 2), Jobs.find(1)!.delete()))
  await choose(page, 'theirs')
  expect(page.Tasks.find(2, 2)).toMatchObject({ Note: 'mine', rowState: 'unchanged' })
})

test.each(['a refresh', 'a failed save'])(
  'a child that they renumbered is here once after %s',
  async (way) => {
    const page = await open()
    page.Jobs.find(1)!.delete()
    await elsewhere(({ Tasks }) => (Tasks.find(1, 2)!.No = 9))
    await (way === 'a refresh' ? page.adapter.refresh() : page.failToSave())
    expect(page.rowsOf('Tasks')).toHaveLength(1)
    await choose(page, 'theirs')
    expect(page.Tasks.select('Job = 1').map(({ No }) => No)).toEqual([1, 9])
  },
)

test('a row that they renumbered is followed, although their save also changed a key above it', async () => {
  const page = await open()
  page.Tasks.find(3, 1)!.Note = 'mine'
  await elsewhere(({ Teams, Tasks }) => ((Teams.find('A')!.Code = 'Z'), (Tasks.find(3, 1)!.No = 9)))
  await page.adapter.refresh()
  expect(await choose(page, 'mine')).toEqual(['bothChanged task3'])
  expect(page.Tasks.find(3, 9)).toMatchObject({ Note: 'mine', rowState: 'unchanged' })
})

test('a restored change to a row that they have renumbered leaves one row', async () => {
  const first = await open()
  first.Tasks.find(3, 1)!.Note = 'mine'
  await elsewhere(({ Tasks }) => (Tasks.find(3, 1)!.No = 9))
  const page = await first.reload()
  await page.restore()
  expect(page.Tasks.select('Job = 3').map(({ Note }) => Note)).toEqual(['mine'])
})

test('a restored new row that hides a saved one with children can be rejected', async () => {
  const first = await open()
  first.Teams.add({ Code: 'Z' })
  await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'Z'))
  const page = await first.reload()
  await page.restore()
  page.set.rejectChanges()
  await page.adapter.refresh()
  expect(page.Jobs.find(1)!.getParentRow('TeamJobs')!.Tag).toBe('teamA')
})

test('an undo after "mine" goes back to their value, and not to the one before it', async () => {
  const page = await open()
  page.Jobs.find(1)!.Note = 'mine'
  await elsewhere(({ Jobs }) => (Jobs.find(1)!.Note = 'theirs'))
  ;(await page.failToSave()).conflicts[0]!.resolve('mine')
  page.history.undo()
  expect([page.Jobs.find(1)!.Note, page.set.hasChanges()]).toEqual(['theirs', false])
})

describe('a live update', () => {
  test('changes the key of the same row object, and its children follow', async () => {
    const page = await open({ isLive: true })
    const [team, job] = [page.Teams.find('A')!, page.Jobs.find(1)!]
    await elsewhereSeenBy(page, ({ Teams }) => (Teams.find('A').Code = 'Z'))
    expect([team.Code, job.Team, page.Teams.rows.count, page.set.hasChanges()]).toEqual(['Z', 'Z', 2, false])
  })

  test.each([false, true])(
    "passes a key on to a child whose save had no answer, and that is no edit of the user's (reloaded: %s)",
    async (reloads) => {
      let page = await open({ isLive: true })
      page.Jobs.find(2)!.Note = 'mine'
      await page.failToSave('lostReply')
      await elsewhereSeenBy(page, ({ Teams }) => (Teams.find('A').Code = 'Z'))
      await elsewhereSeenBy(page, ({ Teams, Jobs }) => (Jobs.find(2).Team = Teams.add({ Code: 'A' }).Code))
      if (reloads) await (page = await page.reload()).restore()
      await page.adapter.save()
      expect(await saved('Jobs', 'Team')).toEqual(['A', 'B', 'Z'])
      await until(() => expect(page.Jobs.find(2)).toMatchObject({ Team: 'A', rowState: 'unchanged' }))
    },
  )

  test('follows a choice that was made on old news', async () => {
    const page = await open({ isLive: true })
    page.Jobs.find(1)!.Name = 'mine'
    await elsewhereSeenBy(page, ({ Jobs }) => (Jobs.find(1).Note = 'theirs'))
    const { conflicts } = await page.failToSave()
    await elsewhereSeenBy(page, ({ Jobs }) => (Jobs.find(1).Note = 'job1 note'))
    conflicts[0]!.resolve('theirs')
    page.set.rejectChanges()
    await until(() => expect(page.Jobs.find(1)!.Note).toBe('job1 note'))
  })

  test('brings a new row that has the key of one which both have deleted', async () => {
    const page = await open({ isLive: true })
    page.Tasks.find(3, 1)!.delete()
    await elsewhereSeenBy(page, ({ Tasks }) => (Tasks.find(3, 1).No = 7))
    await elsewhereSeenBy(
      page,
      ({ Tasks }) => (Tasks.find(3, 7).delete(), Tasks.add({ Job: 3, No: 1, Tag: 'new' })),
    )
    await page.adapter.save()
    await until(() => expect(page.Tasks.find(3, 1)?.Tag).toBe('new'))
  })

  test('brings a new row that has the old key of one which was being edited', async () => {
    const page = await open({ isLive: true })
    page.Teams.find('B')!.Note = 'mine'
    await elsewhereSeenBy(
      page,
      ({ Teams }) => ((Teams.find('B').Code = 'Z'), Teams.add({ Code: 'B', Tag: 'new' })),
    )
    await choose(page, 'mine')
    await until(() => expect(page.Teams.find('B')?.Tag).toBe('new'))
  })

  test('does not show a row twice when they change the key that my unanswered save gave it', async () => {
    const page = await open({ isLive: true })
    page.Teams.find('A')!.Code = 'N'
    await page.failToSave('lostReply')
    await elsewhereSeenBy(page, ({ Teams }) => (Teams.find('N').Code = 'Z'))
    expect(page.Teams.rows.count).toBe(2)
    await page.adapter.save()
    await until(() => expect(page.Teams.select().map(({ Code }) => Code)).toEqual(['B', 'Z']))
  })

  test('leaves one row where a late fill has brought it under a key that it had on the way', async () => {
    const page = await open({ isLive: true })
    page.line.nextRead = 'lateReply'
    const first = page.adapter.fill('People')
    await elsewhere(({ Tasks }) => (Tasks.find(3, 1)!.No = 2))
    await page.adapter.fill('Tasks')
    await elsewhere(({ Tasks }) => (Tasks.find(3, 2)!.No = 3))
    page.line.deliver()
    await first
    await until(() => expect(page.Tasks.select('Job = 3').map(({ No }) => No)).toEqual([3]))
  })

  test("does not show a new row twice when its parent's key changes before the answer", async () => {
    const page = await open({ isLive: true })
    page.Jobs.add({ Team: 'B', Tag: 'new' })
    await page.failToSave('lostReply')
    await elsewhereSeenBy(page, ({ Teams }) => (Teams.find('B').Code = 'Z'))
    await page.adapter.refresh()
    expect(page.Jobs.select("Tag = 'new'").map(({ Team }) => Team)).toEqual(['Z'])
  })

  test('puts children right that came while their parent waited for its key', async () => {
    const page = await open({ isLive: true })
    page.Teams.find('B')!.Note = 'mine'
    await elsewhereSeenBy(page, ({ Teams }) => ((Teams.find('B').Code = 'C'), (Teams.find('A').Code = 'B')))
    await until(() => expect(page.Jobs.find(1)!.Team).toBe('B'))
    await choose(page, 'mine')
    await until(() => expect(page.Jobs.select().map(({ Team }) => Team)).toEqual(['B', 'B', 'C']))
  })

  test('reaches a new row whose save had no answer', async () => {
    const page = await open({ isLive: true })
    const job = page.Jobs.add({ Tag: 'new' })
    await page.failToSave('lostReply')
    await elsewhereSeenBy(page, ({ Jobs }) => (Jobs.find(4).Note = 'theirs'))
    await page.adapter.save()
    await until(() => expect([job.Note, page.Jobs.rows.count]).toEqual(['theirs', 4]))
  })

  test('brings the row whose key an unsaved one held, once that is given up', async () => {
    const page = await open({ isLive: true })
    const team = page.Teams.add({ Code: 'N' })
    await elsewhereSeenBy(page, ({ Teams }) => Teams.add({ Code: 'N', Tag: 'theirs' }))
    team.rejectChanges()
    await until(() => expect(page.Teams.find('N')?.Tag).toBe('theirs'))
  })

  test('moves a row to the key that an unsaved one held, once that is given up', async () => {
    const page = await open({ isLive: true })
    const task = page.Tasks.add({ Job: 3, No: 2 })
    await elsewhere(({ Tasks }) => (Tasks.find(3, 1)!.No = 2))
    await until(() => expect(changedElsewhere(page.Tasks.find(3, 1))).toBe('changed'))
    await page.line.calm()
    task.rejectChanges()
    await until(() => expect(page.Tasks.find(3, 2)?.Tag).toBe('task3'))
  })

  test('leaves on show a row that was moved under my deleted one', async () => {
    const page = await open({ isLive: true })
    page.Teams.find('B')!.delete()
    await elsewhereSeenBy(page, ({ Jobs }) => (Jobs.find(2).Team = 'B'))
    expect(page.Jobs.find(2)).toMatchObject({ Team: 'B', rowState: 'unchanged' })
  })
})

test.each(['details', 'remote'])(
  'with %s, a copy waits for its children, is one step, and outlasts a lost save and a reload',
  async (loads) => {
    let page = await open({ loads })
    await until(() => expect(page.jobs.count).toBe(3))
    page.jobs.moveLast()
    await until(() => expect(page.jobs.current.Tag).toBe('job3'))
    const copying = page.jobs.duplicate({ include: ['JobTasks'], values: { Tag: 'copy' } })
    page.jobs.moveFirst()
    const copy = await copying
    await page.line.calm()
    expect([page.jobs.current.Tag, copy.row.getChildRows('JobTasks').map(({ Tag }) => Tag)]).toEqual([
      'job1',
      ['task3'],
    ])
    page.history.undo()
    expect(page.set.hasChanges()).toBe(false)
    page.history.redo()
    await page.failToSave('lostReply')
    page = await page.reload()
    await page.adapter.save()
    expect([await saved('Jobs'), await saved('Tasks')]).toEqual([
      ['copy', 'job1', 'job2', 'job3'],
      [...TASKS, 'task3'],
    ])
  },
)
