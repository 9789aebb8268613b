import { entityChart } from '../../../src/formats/reading/entity-chart.ts'
import { entitiesOf } from '../../../src/survey/entities.ts'
import { linesOf, surveyed } from './surveyed.ts'

/** An entity is `name(columns) relations`, with `*` for a primary key, `>` for a foreign one and `!` for a unique one. */
const CASES: Record<string, [files: Record<string, string>, entities: string]> = {
  'SQL, across migrations in their order': [
    {
      'migrations/V2__start.sql': `-- CREATE TABLE commented (id int);
CREATE TABLE IF NOT EXISTS public."writers" (id serial PRIMARY KEY, key varchar(20) UNIQUE, fee numeric(8, 2) DEFAULT 0, old text);
CREATE TABLE books (id int, writer int REFERENCES writers (id), note text DEFAULT 'a; b, c', CONSTRAINT pk PRIMARY KEY (id), UNIQUE (writer, note));
CREATE TABLE scratch (id int);`,
      'migrations/V10__covers.sql': `ALTER TABLE writers RENAME TO authors;
ALTER TABLE authors DROP COLUMN old, ALTER COLUMN fee TYPE money;
ALTER TABLE books RENAME COLUMN writer TO author_id;
DROP TABLE scratch;
CREATE TABLE covers (book_id int, url text);
ALTER TABLE ONLY covers ADD CONSTRAINT fk FOREIGN KEY (book_id) REFERENCES books (id);
CREATE UNIQUE INDEX one_cover ON covers (book_id);
-- +goose Down
DROP TABLE covers;`,
      'migrations/V11__covers.down.sql': 'DROP TABLE books;',
    },
    `covers(>book_id int, url text) book_id one-to-one books
     authors(*id serial, !key varchar(20), fee money)
     books(*id int, >author_id int, note text) author_id many-to-one authors`,
  ],
  'SQL in strings': [
    {
      'store.go':
        'package store\nvar steps = []string{`CREATE TABLE books (id int primary key)`, "ALTER TABLE books ADD title text"}',
    },
    'books(*id int, title text)',
  ],
  'Prisma, whose migrations are not told again': [
    {
      'prisma/schema.prisma': `model Author {
  id    Int    @id
  email String @unique // shown
  books Book[]
}
model Book {
  id       Int     @id
  author   Author? @relation(fields: [authorId], references: [id])
  authorId Int?
  sequels  Book[]  @relation("Series")
  prequels Book[]  @relation("Series")
  @@map("titles")
}`,
      'prisma/migrations/1/migration.sql':
        'CREATE TABLE "Author" (id int); CREATE TABLE titles (id int); CREATE TABLE "_Series" (a int);',
    },
    `Author(*id Int, !email String) books one-to-many Book
     Book(*id Int, >authorId Int?) author many-to-one Author; sequels many-to-many Book; prequels many-to-many Book`,
  ],
  TypeORM: [
    {
      'models.ts': `import { Entity } from 'typeorm'
abstract class Row { @PrimaryGeneratedColumn() id: number }
@Entity() export class Author extends Row {
  @Column('text', { unique: true }) email: string
  @OneToMany(() => Book, (book) => book.author) books: Book[]
  unsaved: string
}
@Entity() export class Book extends Row { @ManyToOne(() => Author) author: Author }`,
    },
    'Author(*id number, !email text) books one-to-many Book\nBook(*id number, >author Author) author many-to-one Author',
  ],
  Drizzle: [
    {
      'schema.ts': `import { pgTable } from 'drizzle-orm/pg-core'
export const authors = pgTable('authors', { id: serial().primaryKey() })
export const books = pgTable('books', { authorId: integer('author_id').references(() => authors.id) })`,
    },
    'authors(*id serial)\nbooks(>authorId integer) authorId many-to-one authors',
  ],
  'SQLAlchemy, old and new': [
    {
      'models.py': `import sqlalchemy as sa
class Author(Base):
    __tablename__ = 'writers'
    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    books: Mapped[list['Book']] = relationship()
class Book(Base):
    __tablename__ = 'books'
    isbn = sa.Column(sa.String(13), unique=True)
    author_id = sa.Column(sa.Integer, sa.ForeignKey('writers.id'))
    author = relationship('Author')
    fans = relationship('Author', secondary=likes)
likes = sa.Table('likes', Base.metadata, sa.Column('isbn', sa.Text, sa.ForeignKey('books.isbn')))`,
    },
    `Author(*id int, name str) books one-to-many Book
     Book(!isbn String(13), >author_id Integer) author many-to-one Author; fans many-to-many Author
     likes(>isbn Text) isbn many-to-one Book`,
  ],
  'Alembic, by its revisions': [
    {
      'migrations/versions/a.py': `from alembic import op
revision = 'second'
down_revision = 'first'
def upgrade():
    with op.batch_alter_table('books') as batch:
        batch.add_column(sa.Column('title', sa.Text()))
def downgrade():
    op.drop_column('books', 'title')`,
      'migrations/versions/b.py': `from alembic import op
revision = 'first'
down_revision = None
def upgrade():
    op.create_table('books', sa.Column('id', sa.Integer()), sa.PrimaryKeyConstraint('id'))`,
    },
    'books(*id Integer, title Text)',
  ],
  Django: [
    {
      'settings.py': `AUTH_USER_MODEL = 'shop.Reader'`,
      'shop/models.py': `from django.db import models
class Dated(models.Model):
    made = models.DateField()
    class Meta:
        abstract = True
class Reader(AbstractUser):
    friends = models.ManyToManyField('self')
class Loan(Dated):
    code = models.CharField(primary_key=True)
    reader = models.ForeignKey(settings.AUTH_USER_MODEL)
    site = models.OneToOneField('sites.Site')
    objects = Loans()`,
    },
    `Reader(*id AutoField) friends many-to-many Reader
     Loan(made DateField, *code CharField, >reader ForeignKey, >site OneToOneField) reader many-to-one Reader`,
  ],
  'JPA, in Java and Kotlin': [
    {
      'Author.java': `import jakarta.persistence.*;
@MappedSuperclass class Row { @Id Long id; }
@Entity class Author extends Row {
  static final long VERSION = 1;
  @Column(unique = true) String email;
  @Transient String cached;
  @OneToMany(mappedBy = "author") List<Book> books;
}`,
      'Book.kt': '@Entity\nclass Book(\n  @Id val id: Long,\n  @ManyToOne val author: Author,\n)',
    },
    'Author(*id Long, !email String) books one-to-many Book\nBook(*id Long, >author Author) author many-to-one Author',
  ],
  'EF Core': [
    {
      'Shop.cs': `class Shop : DbContext { public DbSet<Author> Authors { get; set; } public DbSet<Book> Books => Set<Book>(); }
class Author { public int Id { get; set; } public List<Book> Books { get; set; } }
class Book { public int BookId { get; set; } public int AuthorId { get; set; } public Author Author { get; set; } }`,
    },
    'Author(*Id int) Books one-to-many Book\nBook(*BookId int, >AuthorId int) Author many-to-one Author',
  ],
  'EF Core, with a collection behind a field': [
    {
      'Shop.cs': `class Shop : DbContext { public DbSet<Shelf> Shelves { get; set; } public DbSet<Book> Books { get; set; } }
class Shelf { public IReadOnlyCollection<Book> Books => _books.AsReadOnly(); public List<Book> Late => _books.FindAll(IsLate); }
class Book { public int Id { get; set; } }`,
    },
    'Shelf() Books one-to-many Book\nBook(*Id int)',
  ],
  Ecto: [
    {
      'lib/shop.ex': `defmodule Shop.Author do
  @primary_key {:code, :string, []}
  schema "authors" do
    field :password, :string, virtual: true
    has_many :books, Shop.Book
  end
end
defmodule Shop.Book do
  schema "books" do
    field :title
    belongs_to :author, Shop.Author
    timestamps(updated_at: false)
  end
end`,
    },
    `Author(*code string) books one-to-many Book
     Book(*id id, title string, >author_id id, inserted_at datetime) author many-to-one Author`,
  ],
  Mongoose: [
    {
      'models.js': `const mongoose = require('mongoose')
const writer = new mongoose.Schema({ email: { type: String, unique: true }, address: { town: String } }, { timestamps: true })
const unused = new mongoose.Schema({ text: String })
mongoose.model('Author', writer)
mongoose.model('Book', mongoose.Schema({ tags: [String], editor: { type: Schema.Types.ObjectId, ref: 'Author' }, authors: [{ type: ObjectId, ref: 'Author' }] }))`,
    },
    `Author(*_id ObjectId, !email String, address Object, createdAt Date, updatedAt Date)
     Book(*_id ObjectId, tags String[], >editor ObjectId, >authors ObjectId[]) editor many-to-one Author; authors many-to-many Author`,
  ],
  "Django under another name, and a migration's copy of a model": [
    {
      'desk/models.py': 'from django.db import models as m\nclass Book(m.Model):\n    title = m.TextField()',
      'desk/versions/01_first.py':
        'from django.db import models\nclass Book(models.Model):\n    name = models.TextField()',
    },
    'Book(*id AutoField, title TextField)',
  ],
  "Rails' structure in SQL": [
    {
      'db/structure.sql':
        'CREATE TABLE people (id int); CREATE TABLE books (person_id int); CREATE TABLE schema_migrations (version text);',
      'app/models/book.rb': 'class Book < ApplicationRecord\n  belongs_to :person\nend',
    },
    `people(id int)
     books(>person_id int) person_id many-to-one people`,
  ],
  "Rails' schema": [
    {
      'db/schema.rb': `# This file is auto-generated from the current state of the database.
ActiveRecord::Schema.define do
  create_table "people" do |t|
    t.string "email"
    t.index ["email"], unique: true
  end
  create_table "books", id: :uuid do |t|
    t.integer "person_id"
    t.integer "editor_id"
  end
  add_foreign_key "books", "people"
end`,
      'app/models/book.rb': `class Book < ApplicationRecord\n  belongs_to :editor, class_name: 'Person'\nend`,
    },
    `people(*id integer, !email string)
     books(*id uuid, >person_id integer, >editor_id integer) person_id many-to-one people; editor_id many-to-one people`,
  ],
}

const MARKS = { primary: '*', foreign: '>', unique: '!' }

test.each(Object.entries(CASES))('%s', async (_, [files, expected]) => {
  const entities = (await surveyed(files, entitiesOf)).map(({ name, columns, relations }) => {
    const listed = columns.map((column) => `${column.key ? MARKS[column.key] : ''}${column.name} ${column.type}`)
    return `${name}(${listed.join(', ')}) ${relations.map((each) => `${each.name} ${each.cardinality} ${each.to}`).join('; ')}`.trim()
  })
  expect(entities).toEqual(linesOf(expected))
})

it.each([
  [
    'migrations/1.sql',
    `CREATE TABLE a (id int);
CREATE TABLE b (must int NOT NULL REFERENCES a (id), may int NOT NULL REFERENCES a (id));
ALTER TABLE b ALTER COLUMN may DROP NOT NULL;`,
  ],
  ['schema.prisma', 'model A {\n  id Int @id\n}\nmodel B {\n  must A @relation("x")\n  may A? @relation("y")\n}'],
  [
    'models.py',
    'from django.db import models\nclass A(models.Model):\n    n = models.IntegerField()\nclass B(models.Model):\n    must = models.ForeignKey(A)\n    may = models.ForeignKey(A, null=True)\n',
  ],
  [
    'b.ts',
    "import { Entity } from 'typeorm'\n@Entity()\nclass A { @Column() n: number }\n@Entity()\nclass B {\n@ManyToOne(() => A, { nullable: false }) must: A\n@ManyToOne(() => A) may: A\n}",
  ],
  [
    'B.java',
    'import jakarta.persistence.*;\n@Entity class A { @Id int n; }\n@Entity class B { @ManyToOne(optional = false) A must; @ManyToOne A may; }',
  ],
])('draws as required only what %s requires', async (path, text) => {
  const { source } = entityChart(await surveyed({ [path]: text }, entitiesOf))
  expect(source.match(/\S+--\S+|"m\w+"/g)).toEqual(['}o--||', '"must"', '}o--o|', '"may"'])
})
