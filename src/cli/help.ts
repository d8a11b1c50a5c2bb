export const HELP = `Usage: rowbind COMMAND [OPTIONS]

Commands:
  studio SOURCE     Browse and edit a database or a file, design a schema and make a screen
  generate SOURCE   Write a typed TypeScript schema from an .xsd, a sample file, a database or OData
  check FILE DB     Compare a schema with a database
  convert FILE      Convert between CSV, xlsx, JSON, DataSet XML, DiffGram and XSD

Options:
  -h, --help        Show help, also after a command
  -v, --version     Show the version

Exit codes: 0 done, 1 failed, out of date or different, 2 wrong command line.
`

const READING = `Reading files:
  --encoding NAME        The code page of a file that is not Unicode, such as windows-1251
  --delimiter CHARACTER  What separates the cells of a text file; "tab" for a tab
  --header-row NUMBER    The line or row that holds the header; 0 if there is none
  --sheet NAME           The one sheet of a workbook to read
  --locale TAG           The locale of dates and numbers, such as de-DE
  --date-order ORDER     dmy, mdy or ymd, whatever the file and the locale say
  --decimal-mark MARK    . or , whatever the file and the locale say
  --time-zone ZONE       The zone to move XML dates into; by default their clock is kept`

export const GENERATE_HELP = `Usage: rowbind generate SOURCE [-o FILE] [OPTIONS]

Writes a module that exports a schema and its row types. SOURCE is an .xsd file; a sample XML, CSV, xlsx or
JSON file; a postgres:// URL; a PGlite folder; OData metadata, as a file or a service's address; or - for
standard input. With --form it may also be a schema module, which the screen then imports.

Options:
  -o, --output FILE      Write to FILE and not to standard output
  --check                Write nothing, and fail if FILE is out of date
  --form TABLE           Add a master-detail screen for TABLE; FILE must be .tsx
  --export NAME          The export to use, in a module that has several schemas
  --no-captions          Show a database's names as they are, and not as words
  --table NAME           The name for the table of a CSV file, a sheet or a JSON array
  --db-schema NAME       A PostgreSQL schema to read; repeat it for several. By default the current one
  --entity-set NAME      An OData entity set to read; repeat it for several. By default all
  --header 'NAME: VALUE' A header for the OData service, such as Authorization; repeat it for several

${READING}

Examples:
  rowbind generate Northwind.xsd -o src/northwind.ts
  rowbind generate "$DATABASE_URL" -o src/schema.ts
  rowbind generate src/schema.ts --form orders -o src/orders-form.tsx
`

export const CHECK_HELP = `Usage: rowbind check FILE DATABASE [OPTIONS]

Lists each difference between a schema and a database, and fails if one is an error. FILE is a TypeScript or
JavaScript module that exports the schema, which is run, or an .xsd. DATABASE is a postgres:// URL or a PGlite folder.

Options:
  --export NAME          The export to check, in a module that has several schemas
  --db-schema NAME       The PostgreSQL schema of the tables; by default the search path decides
  --strict               Fail on warnings too, such as a column that the schema leaves out

Example:
  rowbind check src/schema.ts "$DATABASE_URL"
`

export const CONVERT_HELP = `Usage: rowbind convert FILE --to FORMAT [-o FILE] [OPTIONS]

Reads CSV, TSV, xlsx, JSON, DataSet XML, a DiffGram or an XSD, from FILE or from - for standard input.

Options:
  --to FORMAT            json, xml, diffgram, xsd, csv, tsv or xlsx; by default, the extension of the output
  -o, --output FILE      Write to FILE and not to standard output
  --schema XSD           The tables and types to read into; without it they are inferred
  --table NAME           The one table to read a sheet into, or to write
  --plain                Write JSON as lists of objects, with no schema and no row states
  --bom                  Start CSV with the byte order mark that Excel needs for accents

${READING}

Examples:
  rowbind convert orders.csv --schema Shop.xsd --to diffgram
  rowbind convert reply.xml -o reply.xlsx
`

export const STUDIO_HELP = `Usage: rowbind studio SOURCE [--port N] [OPTIONS]

Serves the data explorer and the schema designer to this machine alone, and prints the address to open. SOURCE is a
postgres:// URL, a PGlite folder, an .xsd, or a DataSet XML, JSON, CSV or xlsx file. Ctrl+C stops it.

Options:
  --port N               The port to listen on; by default a free one
  --read-only            Change no database and write no file
  --db-schema NAME       A PostgreSQL schema to read; repeat it for several. By default the current one
  --table NAME           The name for the table of a CSV file, a sheet or a JSON array

${READING}

Examples:
  rowbind studio "$DATABASE_URL" --read-only
  rowbind studio Northwind.xsd
`
