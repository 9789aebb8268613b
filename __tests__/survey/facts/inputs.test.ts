import { environmentOf } from '../../../src/survey/environment.ts'
import { injectionsOf } from '../../../src/survey/injections.ts'
import { requestTypesOf } from '../../../src/survey/request-types.ts'
import { linesOf, surveyed } from './surveyed.ts'

const FILES = {
  'a.ts': `import { Controller } from '@nestjs/common'
import { z } from 'zod'
class NewBook { @IsString() @MaxLength(80, { message: 'Too long' }) title: string; @ApiProperty() note?: string }
@Controller('books') class Books {
  constructor(private readonly shelf: Shelf) {}
  @Post() add(@Body() book: NewBook) {}
}
class Point { constructor(x: number) {} }
const search = z.object({ text: z.string().min(2), page: z.object({ size: z.number().optional() }) })
const tool = make({ schema: z.object({ city: z.string() }) })
const envSchema = z.object({ PORT: z.number() })`,
  'b.py': `from fastapi import FastAPI
app = FastAPI()
class Titled(BaseModel):
    title: str = Field(min_length=1, description='x')
class NewLoan(Titled):
    days: Annotated[int, Field(gt=0)]
    _seen: bool
    limit: ClassVar[int] = 3
    @field_validator('days')
    def in_term(cls, days): pass
@app.post('/loans')
def lend(loan: NewLoan, db: Session = Depends(get_db)): pass
class Login(FlaskForm):
    name = StringField('Name', validators=[DataRequired()])
    go = SubmitField('Go')
class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix='SHOP_')
    port: int = 80
    secret_key: str = 'open sesame'`,
  'c/Desk.java': `import org.springframework.web.bind.annotation.*;
record NewReader(@NotBlank String name) {}
@RestController @RequiredArgsConstructor class Desk {
  private final Readers readers;
  @Autowired Clock clock;
  @PostMapping("/readers") void join(@Valid @RequestBody NewReader reader) {}
}`,
  'd.cs': `public record Fine([Range(1, 9)] int Amount);
public class FineValidator : AbstractValidator<Fine> { FineValidator() { RuleFor(x => x.Amount).NotEmpty().WithMessage("x"); } }
[Route("fines")] public class FinesController(IMediator mediator) : Controller { [HttpPost] public void Pay([FromBody] Fine fine) {} }`,
  'e.go': `package main
import "net/http"
const portName = "GO_PORT"
type hold struct { Book int \`json:"book" validate:"required,gt=0"\` }
func NewDesk(store *Store, name string) *Desk { return nil }
func place(w http.ResponseWriter, r *http.Request) {
	var body hold
	json.NewDecoder(r.Body).Decode(&body)
}
func main() { http.HandleFunc("POST /holds", place); os.Getenv(portName); number(1, "GO_WORKERS") }
func setting(name string) string { return os.Getenv(name) }
func number(base int, name string) int { return atoi(setting(name)) }`,
  'f.rb': `class NotesController\n  def note_params = params.require(:note).permit(:text, tags: [])\nend`,
  'g.ex': `defmodule Tag do
  @required ~w(name)a
  def changeset(tag, given) do
    tag |> cast(given, @required) |> validate_required(@required) |> validate_length(:name, max: 9)
  end
end`,
  'schema.prisma': 'datasource db {\n  url = env("DATABASE_URL")\n}',
  'src/main/resources/application.yml': 'url: ${DB_HOST:localhost}\n# old: ${GONE}\npassword: ${DB_PASSWORD:open}',
}

const facts = surveyed(FILES, (codebase) =>
  Promise.all([requestTypesOf(codebase), injectionsOf(codebase), environmentOf(codebase)]),
)

test('request types have their fields and their rules', async () => {
  const [types] = await facts
  expect(
    types.map(
      ({ name, fields }) =>
        `${name}: ${fields.map((field) => [field.name, field.type, ...field.rules].filter(Boolean).join(' ')).join('; ')}`,
    ),
  ).toEqual(
    linesOf(`NewBook: title string IsString MaxLength(80); note string
      search: text string min(2); page.size number optional
      NewLoan: title str min_length=1; days int gt=0 in_term()
      Login: name StringField DataRequired
      NewReader: name String NotBlank
      Fine: Amount int Range(1, 9) NotEmpty
      hold: book int required gt=0
      NotesController.note_params: text; tags
      Tag.changeset: name required length(max=9)`),
  )
})

test('collaborators are injected, and data only accompanies them', async () => {
  const [, injections] = await facts
  expect(
    injections.map(({ owner, name, type, isCompanion }) => `${owner} ${name} ${type}${isCompanion ? '?' : ''}`),
  ).toEqual([
    'Books shelf Shelf',
    'lend db Session',
    'Desk readers Readers',
    'Desk clock Clock',
    'FinesController mediator IMediator',
    'Desk store *Store',
    'Desk name string?',
  ])
})

test('variables come from settings classes, constants and settings files, without their secrets', async () => {
  const [, , reads] = await facts
  expect(reads.map(({ name, fallback = '' }) => `${name}=${fallback}`)).toEqual([
    'SHOP_PORT=80',
    'SHOP_SECRET_KEY=[hidden]',
    'GO_PORT=',
    'GO_WORKERS=',
    'DATABASE_URL=',
    'DB_HOST=localhost',
    'DB_PASSWORD=[hidden]',
  ])
})
