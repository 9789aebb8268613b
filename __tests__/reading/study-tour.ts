import type { Entity } from '../../src/survey/facts.ts'
import type { Tour } from '../../src/tour/tour.ts'
import { stopOf, tourOf } from '../formats/tours.ts'

const at = (path: string, start: number) => ({ path, start })
const entity = (name: string, columns: Entity['columns'], relations: Entity['relations']): Entity => ({
  path: 'schema.prisma',
  line: 3,
  name,
  columns,
  relations,
})

/** A tour of code as it stands, with every kind of passage, node and link. */
export function studyTour(): Tour {
  const lines = Array.from({ length: 12 }, (_, index) => ({
    kind: 'context' as const,
    line: index + 1,
    text: `const step${index + 1} = true`,
  }))
  const stops = [
    stopOf('routes', {
      title: 'Take a request',
      locations: [at('src/routes.ts', 1)],
      snippets: [{ path: 'src/routes.ts', lines }],
      passages: [
        {
          kind: 'table',
          columns: ['Route', 'Handler'],
          rows: [[{ text: 'GET /loans' }, { text: '', at: at('src/routes.ts', 8) }]],
        },
        {
          kind: 'list',
          ordered: true,
          items: [{ text: 'Check it', items: [{ text: 'Find the member' }] }, { text: 'Reply' }],
        },
        { kind: 'paragraph', text: 'Loan rules', url: 'https://wiki.example.test/loans' },
        { kind: 'verbatim', title: 'Run it', language: 'sh', lines: ['npm start -- --port 8080'] },
      ],
    }),
    stopOf('desk', {
      title: 'Renew a loan',
      passages: [
        {
          kind: 'chart',
          flow: {
            nodes: ['Held?', 'Refuse', 'Extend'].map((label) => ({ id: label, label })),
            links: [
              { from: 'Held?', to: 'Refuse', verb: 'yes', inferred: false },
              { from: 'Held?', to: 'Extend', verb: 'no', inferred: false },
            ],
          },
        },
      ],
    }),
  ]
  return tourOf(stops, {
    base: undefined,
    summary: 'A lending library.',
    subject: { command: 'code', focus: 'architecture' },
    flow: {
      nodes: [
        { id: 'a', label: 'Routes', stop: 'routes', group: 'Requests', type: 'event' },
        { id: 'b', label: 'Loan desk', stop: 'desk', group: 'Rules', type: 'component' },
        { id: 'c', label: 'Holds', group: 'Rules', type: 'data' },
        { id: 'd', label: 'Mail', group: 'Outside' },
      ],
      links: [
        { from: 'a', to: 'b', verb: 'asks', inferred: false },
        { from: 'b', to: 'c', verb: 'watches', style: 'watch', inferred: false },
        { from: 'b', to: 'd', verb: 'notifies', style: 'event', inferred: false },
      ],
    },
    entities: [
      entity(
        'Member',
        [{ name: 'pk', type: 'Int', key: 'primary' }],
        [{ to: 'Loan', name: 'loans', cardinality: 'one-to-many' }],
      ),
      entity(
        'Loan',
        [
          { name: 'member_id', type: 'Int?', key: 'foreign' },
          { name: 'direction', type: 'TBD<varchar(20)>' },
        ],
        [{ to: 'Member', name: 'member', cardinality: 'many-to-one' }],
      ),
    ],
  })
}
