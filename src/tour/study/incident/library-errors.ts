import type { Prose } from '../../../base/prose.ts'
import { fullTextOf, type Header } from './log/headers.ts'

/** What went wrong in a call that left the repository. `cause` reads after the call. */
interface Reading {
  cause: Prose
  remedy: Prose
}

const READINGS: [RegExp, Reading][] = [
  [
    /unique constraint|duplicate (key|entry)|RecordNotUnique/i,
    {
      cause: 'stores a value that must be unique, and another row has it',
      remedy: 'Make the value unique, or treat the conflict as an expected case',
    },
  ],
  [
    /not.null constraint|foreign key constraint|cannot be null/i,
    {
      cause: 'stores a row that lacks something which the schema requires',
      remedy: 'Validate or fill in that value before the write',
    },
  ],
  [
    /no such (table|column)|(relation|column) \S+ does not exist|Unknown column/i,
    {
      cause: 'expects a schema that the database does not have',
      remedy: 'Check that the migrations have run, before changing this code',
    },
  ],
  [
    /RecordNotFound|DoesNotExist|NoResult|EntityNotFound|no rows in result|contains no elements/,
    {
      cause: 'requires a record, and found none',
      remedy: 'Handle the missing record, or check what it is looked up by',
    },
  ],
  [
    /ECONN(REFUSED|RESET)|ENOTFOUND|ETIMEDOUT|EAI_AGAIN|UnknownHost|[cC]onnection (refused|reset)|timed out|Timeout/,
    {
      cause: 'got no answer from a service that it depends on',
      remedy: "Check that service's address and health first; then consider a retry",
    },
  ],
  [
    /ENOENT|FileNotFound|NoSuchFile|[nN]o such file/,
    {
      cause: 'was given the path of a file that is not there',
      remedy: 'Check the path, and the folder that the program runs in',
    },
  ],
  [
    /EACCES|PermissionError|AccessDenied|UnauthorizedAccess|[pP]ermission denied/,
    {
      cause: 'was refused by the system',
      remedy: 'Check what the user that runs the program may do, before changing this code',
    },
  ],
  [
    /JSONDecode|JSON::Parser|Json(Parse|Reader)|(in|valid|of) JSON|NumberFormat|FormatException|invalid literal/,
    {
      cause: 'was given text that it cannot parse',
      remedy: 'Validate the text first, or answer bad input with an error of your own',
    },
  ],
  [
    /IndexError|IndexOutOf|index out of (range|bounds)/,
    { cause: 'was given an index that is out of range', remedy: 'Check the length first' },
  ],
  [
    /KeyError|KeyNotFound/,
    { cause: 'asks for a key that is not there', remedy: 'Check for the key first, or give a default' },
  ],
  [
    /ERR_INVALID_ARG_TYPE|no implicit conversion|^TypeError: (expected .*, (got|not)|.* must be .*, not)|'(int|str|float|bool|bytes|list|dict|tuple)' object has no attribute/,
    { cause: 'met a value of the wrong type', remedy: 'Check or convert the type of the value before this call' },
  ],
]

export function libraryReading(header: Header): Reading | undefined {
  return READINGS.find(([pattern]) => pattern.test(fullTextOf(header)))?.[1]
}
