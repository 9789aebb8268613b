/** Each case is an application, and its routes as `METHOD path [guards] handler`. */
export const ROUTE_CASES: Record<string, [files: Record<string, string>, routes: string]> = {
  'Express: routers across modules, and middleware in order': [
    {
      'app.ts': `import express from 'express'
import api from './api'
const BASE = '/api'
const app = express()
app.use(cors())
app.get('/health', (req, res) => res.end())
app.use(BASE + '/v1', throttle, api)
app.get('view engine')
cache.get('/not-a-route', load)`,
      'api.ts': `import { Router } from 'express'
import { listBooks, showBook } from './books'
const books = Router()
books.get('/', listBooks)
books.use(signedIn)
if (strict) books.use(audit)
books.route('/:id').get(asyncHandler(showBook)).delete(may('remove'), (req, res) => res.end())
export default Router().use('/books', books)`,
      'books.ts': 'export function listBooks(req, res) {}\nexport const showBook = async (req, res) => {}',
    },
    `GET /api/v1/books [throttle] listBooks
     GET /api/v1/books/:id [throttle, signedIn] showBook
     DELETE /api/v1/books/:id [throttle, signedIn, may('remove')] DELETE /
     GET /health [] GET /health`,
  ],
  'Express: CommonJS, a table of mounts, and a router that is handed in': [
    {
      'server.js': `const express = require('express')
const { shelves } = require('./routes')
const app = express()
const mounts = [{ at: '/shelves', router: shelves }, { at: '/loans', router: require('./routes/loans') }]
mounts.forEach(({ at, router }) => app.use(at, router))
require('./routes/pages')(app)`,
      'routes/index.js': `module.exports.shelves = require('./shelves')`,
      'routes/shelves.js': `const router = require('express').Router()\nrouter.post('/', function (req, res) {})\nmodule.exports = router`,
      'routes/loans.js': `const express = require('express')\nconst router = express.Router()\nrouter.all('/:id', (req, res) => {})\nmodule.exports = router`,
      'routes/pages.js': `module.exports = function (site) {\n  site.get('/about', (req, res) => {})\n}`,
    },
    `ANY /loans/:id [] ALL /:id
     GET /about [] GET /about
     POST /shelves [] POST /`,
  ],
  'Express: a prefix that the code does not show is never left out': [
    {
      'app.js': `import express from 'express'
const app = express()
const [a, b] = []
const set = express.Router()
const loose = express.Router()
const moved = express.Router()
let base = '/old'
if (next) base = '/new'
set.get('/a', one)
loose.get('/b', one)
moved.get('/c', one)
app.use(process.env.ROOT, set)
app.use(base, moved)
function one(req, res) {}`,
    },
    'GET …/a [] one\nGET …/b [] one\nGET …/c [] one',
  ],
  'Hono: base paths, chains, factories and described routes': [
    {
      'index.ts': `import { Hono } from 'hono'
import { books } from './books'
import { loans } from './loans'
const app = new Hono().basePath('/api')
app.use('*', logger())
app.use('/books/*', signedIn)
app.route('/books', books).route('/', loans)
export default app`,
      'books.ts': `import { Hono } from 'hono'
export const books = new Hono()
  .get('/', (c) => c.json(c.get('user')))
  .post(checked, (c) => c.json({}))
  .on(['PUT', 'PATCH'], '/:id', (c) => c.json({}))`,
      'loans.ts': `import { createRoute, OpenAPIHono } from '@hono/zod-openapi'
const newRouter = () => new OpenAPIHono()
const route = createRoute({ method: 'get', path: '/loans/{id}', middleware: [staff] })
const showLoan = (c) => c.json({})
export const loans = newRouter().openapi(route, showLoan)`,
    },
    `GET /api/books [signedIn] GET /
     POST /api/books [signedIn, checked] POST /
     PUT /api/books/:id [signedIn] PUT, PATCH /:id
     PATCH /api/books/:id [signedIn] PUT, PATCH /:id
     GET /api/loans/{id} [staff] showLoan`,
  ],
  'Hono: a router that may be behind a mount that cannot be followed': [
    {
      'index.ts': `import { Hono } from 'hono'\nconst app = new Hono()\napp.get('/', (c) => c.text(''))\napp.route('/shop', await load('shop'))`,
      'shop.ts': `import { Hono } from 'hono'\nconst shop = new Hono()\nshop.get('/cart', (c) => c.text(''))\nexport default shop`,
    },
    'GET / [] GET /\nGET …/cart [] GET /cart',
  ],
  'NestJS: a global prefix with exceptions, versions, guards and middleware': [
    {
      'src/main.ts': `import { NestFactory } from '@nestjs/core'
app.setGlobalPrefix('api', { exclude: ['/'] })
app.enableVersioning({ type: VersioningType.URI })
consumer.apply(Audit).exclude({ path: 'books', method: RequestMethod.GET }).forRoutes(BooksController)`,
      'src/books.ts': `@Controller({ path: 'books', version: '2' })
@UseGuards(SignedIn)
export class BooksController {
  @Get() list() {}
  @Roles('staff')
  @Delete(':id')
  remove() {}
}
@Controller()
export class HomeController {
  @Get() home() {}
}`,
    },
    `GET /api/v2/books [SignedIn] BooksController.list
     DELETE /api/v2/books/:id [Audit, SignedIn, Roles('staff')] BooksController.remove
     GET / [] HomeController.home`,
  ],
  'Flask: nested blueprints, a factory, class views and hooks': [
    {
      'shop/__init__.py': `from flask import Flask
def create_app():
    app = Flask(__name__)
    from shop.api import api
    app.register_blueprint(api, url_prefix='/v2')
    @app.get('/ping')
    def ping():
        return ''
    return app`,
      'shop/api.py': `from flask import Blueprint
api = Blueprint('api', __name__, url_prefix='/v1')
books = Blueprint('books', __name__, url_prefix='/books')
api.register_blueprint(books)
@books.before_request
def check():
    abort(403)
@too_late
@books.route('/<int:id>', methods=['GET', 'PUT'])
@login_required
def book(id): pass
class Loans(MethodView):
    def post(self): pass
api.add_url_rule('/loans/', view_func=Loans.as_view('loans'))
from flask_restful import Api
class Fines(Resource):
    method_decorators = [need_auth]
    def get(self, id): pass
@api.url_value_preprocessor
def pull_reader(endpoint, values):
    raise Redirect()
Api(api, prefix='/rest').add_resource(Fines, '/fines/<id>')`,
    },
    `GET /ping [] ping
     GET /v2/books/<int:id> [pull_reader, check, login_required] book
     PUT /v2/books/<int:id> [pull_reader, check, login_required] book
     POST /v2/loans/ [] Loans.post
     GET /v2/rest/fines/<id> [pull_reader, need_auth] Fines.get`,
  ],
  'FastAPI: prefixes from settings, and dependencies at every level': [
    {
      'app/main.py': `from fastapi import Depends, FastAPI
from app import books
class Settings:
    root: str = '/api'
settings = Settings()
app = FastAPI()
app.include_router(books.router, prefix=f'{settings.root}/v1', dependencies=[Depends(throttle)])`,
      'app/books.py': `from fastapi import APIRouter, Depends
Reader = Annotated[User, Depends(get_current_user)]
router = APIRouter(prefix='/books')
@router.get('')
def list_books(db=Depends(get_db)): pass
@router.delete('/{id}', dependencies=[Depends(is_staff)])
def remove(id: int, reader: Reader): pass`,
    },
    'GET /api/v1/books [throttle] list_books\nDELETE /api/v1/books/{id} [throttle, is_staff, get_current_user] remove',
  ],
  'Django: includes, patterns, class views and view sets': [
    {
      'site/settings.py': `ROOT_URLCONF = 'site.urls'\nREST_FRAMEWORK = {'DEFAULT_PERMISSION_CLASSES': ['rest_framework.permissions.IsAuthenticated']}`,
      'site/urls.py': `urlpatterns = [path('shop/', include('shop.urls'))]\nurlpatterns = [path('en/', include(urlpatterns))]`,
      'unused/urls.py': `urlpatterns = [path('old/', gone)]`,
      'shop/urls.py': `from . import views
router = DefaultRouter()
router.register('books', views.Books)
urlpatterns = [
    re_path(r'^year/(?P<year>[0-9]{4})/$', login_required(views.by_year)),
    path('cart/', include([path('', views.Cart.as_view())])),
]
urlpatterns += router.urls`,
      'shop/views.py': `@require_POST
def by_year(request, year): pass
class Cart(LoginRequiredMixin, TemplateView):
    def post(self, request): pass
class Books(viewsets.ReadOnlyModelViewSet):
    lookup_field = 'isbn'
    def list(self, request): pass
    @action(detail=True, methods=['post'], permission_classes=[IsStaff])
    def lend(self, request, isbn): pass`,
    },
    `GET /en/shop/books/ [IsAuthenticated] Books.list
     GET /en/shop/books/<isbn>/ [IsAuthenticated] Books
     POST /en/shop/books/<isbn>/lend/ [IsStaff] Books.lend
     POST /en/shop/year/<year>/ [login_required] by_year
     GET /en/shop/cart/ [LoginRequiredMixin] Cart
     POST /en/shop/cart/ [LoginRequiredMixin] Cart.post
     ANY …/old/ [] -`,
  ],
  'net/http: muxes inside middleware, with and without a stripped prefix': [
    {
      'main.go': `package main
import "net/http"
type server struct{}
func (s *server) book(w http.ResponseWriter, r *http.Request) {}
func (s *server) api() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /books/{id}", s.book)
	mux.Handle("DELETE /books/{id}", staffOnly(http.HandlerFunc(s.book)))
	return logged(requireToken(mux))
}
func pages(mux *http.ServeMux) {
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {})
}
func main() {
	s := &server{}
	root := http.NewServeMux()
	root.Handle("/api/", http.StripPrefix("/api", s.api()))
	pages(root)
	http.HandleFunc("/debug", s.book)
	http.Handle("/page", serve(trim))
}
func trim(text string) string { return text }
func serve(edit func(string) string) http.Handler { return nil }`,
    },
    `GET /api/books/{id} [requireToken] server.book
     DELETE /api/books/{id} [requireToken, staffOnly] server.book
     GET / [] GET /{$}
     ANY /debug [] server.book
     ANY /page [] serve`,
  ],
  'Gin: a group has the middleware that was there when it was made': [
    {
      'main.go': `package main
import "github.com/gin-gonic/gin"
func main() {
	r := gin.Default()
	r.Use(cors.New(auth.Origins))
	r.Match([]string{"HEAD"}, "/up", show)
	api := r.Group("/api")
	books(api.Group("/open"))
	api.Use(SignedIn())
	api.Group("/desk", Staff).POST("/lend", Checked, show)
}`,
      'books.go':
        'package main\nimport "github.com/gin-gonic/gin"\nfunc books(g *gin.RouterGroup) { g.GET("/:id", show) }\nfunc show(c *gin.Context) {}',
    },
    'GET /api/open/:id [] show\nHEAD /up [] show\nPOST /api/desk/lend [SignedIn(), Staff, Checked] show',
  ],
  'a Go router from a group of variables, with joined paths and a wrapper that takes strings': [
    {
      'main.go': `package main
import "github.com/labstack/echo/v4"
const desk = "/desk"
func show() {}
func main() {
	e := echo.New()
	{
		var (
			may = auth.May
			g = e.Group("/staff", signedIn)
		)
		g.GET("/books", may(show, "read", "write"))
	}
	{
		var (
			g = e.Group("/open")
		)
		g.GET(path.Join(desk, "hours/"), show)
	}
}`,
    },
    'GET /staff/books [signedIn, may] show\nGET /open/desk/hours [] show',
  ],
  'an OpenAPI document, where an operation names one handler': [
    {
      'openapi.yml': `openapi: 3.0.1
servers:
  - url: http://localhost:8080/api
paths:
  /books:
    post: { operationId: addBook }
    get: { operationId: list }
  /books/{id}:
    delete: { operationId: dropBook }`,
      'BookController.java':
        'class BookController implements BooksApi { @Secured("STAFF") void addBook() {} void list() {} }',
      'LoanController.java': 'class LoanController { void list() {} }',
      'BookClient.java': 'class BookClient { void addBook() {} void dropBook() {} }',
    },
    'POST /api/books [Secured("STAFF")] BookController.addBook',
  ],
  'an OpenAPI document with no server': [
    {
      'api.json': '{"openapi": "3.1.0", "paths": {"/books": {"get": {"operationId": "books"}}}}',
      'handlers.js': 'export function books() {}',
    },
    'GET …/books [] books',
  ],
  'an OpenAPI document that describes routes of the code': [
    {
      'swagger.json': '{"swagger": "2.0", "basePath": "/old", "paths": {"/books": {"get": {"operationId": "books"}}}}',
      'handlers.ts': `import { Hono } from 'hono'\nfunction books() {}\nexport default new Hono().get('/books', books)`,
    },
    'GET /books [] books',
  ],
  'chi, Echo and gorilla/mux': [
    {
      'main.go': `package main
import (
	"github.com/go-chi/chi/v5"
	"github.com/gorilla/mux"
	"github.com/labstack/echo/v4"
)
func show() {}
func shelves() *chi.Mux {
	r := chi.NewRouter()
	r.Route("/{id}", func(r chi.Router) {
		r.Use(found)
		r.With(staff).Delete("/", show)
	})
	return r
}
func main() {
	root := chi.NewRouter()
	root.Mount("/shelves", shelves())
	echo.New().Group("/e").GET("/a", show, staff)
	mux.NewRouter().PathPrefix("/g").Subrouter().HandleFunc("/b", show).Methods(http.MethodPut)
}`,
    },
    'DELETE /shelves/{id} [found, staff] show\nGET /e/a [staff] show\nPUT /g/b [] show',
  ],
  'Spring: a context path, constants, interfaces, and Kotlin': [
    {
      'src/main/resources/application.properties': 'server.servlet.context-path=/shop\n',
      'src/main/java/Books.java': `import org.springframework.web.bind.annotation.*;
interface BooksApi { @GetMapping({"", "/all"}) String list(); }
@RestController @RequestMapping(Books.ROOT)
class Books implements BooksApi {
  static final String ROOT = "/books";
  public String list() { return ""; }
  @PreAuthorize("isStaff()") @RequestMapping(value = "/{id}", method = RequestMethod.DELETE) void remove() {}
  @PostMapping("\${import.path}/run") void load() {}
}
@FeignClient interface Remote { @GetMapping("/elsewhere") String get(); }`,
      'src/main/kotlin/Loans.kt': `@RestController\n@RequestMapping("/loans")\nclass Loans {\n  @PutMapping(path = ["/{id}"])\n  fun renew() {}\n}\n`,
    },
    `GET /shop/books [] Books.list
     GET /shop/books/all [] Books.list
     DELETE /shop/books/{id} [PreAuthorize("isStaff()")] Books.remove
     POST /shop/books/…/run [] Books.load
     PUT /shop/loans/{id} [] Loans.renew`,
  ],
  'ASP.NET: inherited templates, tokens and absolute paths': [
    {
      'Books.cs': `[Route("api/[controller]"), Authorize]
public abstract class ApiBase : ControllerBase {}
public class BooksController : ApiBase {
  [HttpGet("{id}"), AllowAnonymous] public Book Show(int id) => null;
  [HttpPost][Route("[action]")] public void LendAsync() {}
  [HttpGet("/status")] public void Status() {}
}
public class HomeController : Controller { [HttpGet] public void Index() {} }
public class LoansController : LibraryBase { [HttpGet("due")] public void Due() {} }`,
    },
    `GET /api/Books/{id} [] BooksController.Show
     POST /api/Books/Lend [Authorize] BooksController.LendAsync
     GET /status [Authorize] BooksController.Status
     GET …/Home/Index [] HomeController.Index
     GET …/due [] LoansController.Due`,
  ],
  'ASP.NET: a transformer rewrites the tokens of its own application alone': [
    {
      'Api/Program.cs': 'app.Run();',
      'Api/Renew.cs': `public class Renew : EndpointBaseAsync.WithRequest<Loan>.WithoutResult {
  [HttpPost("api/[action]")] public void RenewLoan() {}
}`,
      'Web/Program.cs': 'options.Conventions.Add(new RouteTokenTransformerConvention(new Slugs()));',
      'Web/Slugs.cs': `class Slugs : IOutboundParameterTransformer {
  public string TransformOutbound(object value) => Regex.Replace(value.ToString(), "([a-z])([A-Z])", "$1-$2").ToLower();
}`,
      'Web/Loans.cs': `[Route("Desk/[controller]/[action]")] public class LateLoansController { [HttpGet] public void MyFines() {} }`,
    },
    `POST /api/RenewLoan [] Renew.RenewLoan
     GET /Desk/late-loans/my-fines [] LateLoansController.MyFines`,
  ],
  'ASP.NET: what an unknown transformer makes of a token is not guessed': [
    {
      'Program.cs': 'options.Conventions.Add(new RouteTokenTransformerConvention(new Snakes()));',
      'Loans.cs': `[Route("api/[controller]")] public class LateLoansController { [HttpGet("due")] public void Due() {} }`,
    },
    'GET /api/…/due [] LateLoansController.Due',
  ],
  'ASP.NET: attributes on the handler of a minimal API': [
    {
      'Program.cs': `var app = WebApplication.Create();
app.MapPost("/books", [Authorize] async (Book book) => book);
app.MapGroup("/desk").RequireAuthorization().MapGet("/hours", [AllowAnonymous] () => 9);`,
    },
    `POST /books [Authorize] POST /books
     GET /desk/hours [] GET /hours`,
  ],
  'Razor Pages: files, areas, templates and named handlers': [
    {
      'Areas/Staff/Pages/Shelf.cshtml': '@page "{id:int}"',
      'Areas/Staff/Pages/Shelf.cshtml.cs':
        '[Authorize] class ShelfModel : PageModel { public void OnGetAsync() {} public void OnPostClearAsync() {} void OnPut() {} }',
      'Pages/About.cshtml': '@page "/who"',
      'Pages/About.cshtml.cs': 'class AboutModel : PageModel { public void OnGet() {} }',
      'Pages/Index.cshtml': '\uFEFF@page "{handler?}"',
      'Pages/Index.cshtml.cs': 'class IndexModel : PageModel { public void OnGet() {} public void OnPostLend() {} }',
      'Pages/Part.cshtml': '<p>No page</p>',
      'Pages/Part.cshtml.cs': 'class PartModel : PageModel { public void OnGet() {} }',
    },
    `GET /Staff/Shelf/{id:int} [Authorize] ShelfModel.OnGetAsync
     POST /Staff/Shelf/{id:int}?handler=Clear [Authorize] ShelfModel.OnPostClearAsync
     GET /who [] AboutModel.OnGet
     GET / [] IndexModel.OnGet
     POST /Lend [] IndexModel.OnPostLend`,
  ],
  'ASP.NET: minimal APIs in groups and extension methods': [
    {
      'Program.cs': `var builder = WebApplication.CreateBuilder(args);
var app = builder.Build();
app.MapGet("/", () => "Hello");
app.MapGroup("/api").RequireAuthorization().MapBooks();`,
      'BookApi.cs': `public static class BookApi {
  public static void MapBooks(this IEndpointRouteBuilder routes) {
    var books = routes.MapGroup("/books").WithTags("Books");
    books.MapGet("/", List).AllowAnonymous();
    books.MapDelete("/{id}", (int id) => Results.Ok()).RequireAuthorization("staff");
  }
  static string List() => "";
}`,
    },
    `GET /api/books [] BookApi.List
     DELETE /api/books/{id} [RequireAuthorization, RequireAuthorization("staff")] DELETE /{id}
     GET / [] GET /`,
  ],
  'Rails: namespaces, nested and shallow resources, concerns and filters': [
    {
      'config/routes.rb': `Rails.application.routes.draw do
  root 'pages#home'
  concern(:flagged) { resource :flag, only: :create }
  namespace :admin do
    resources :books, only: %i[index update], param: :isbn, concerns: :flagged do
      post :lend, on: :member
      collection { get 'due', format: true }
      member { delete :destroy }
      resources :notes, only: [:create, :destroy], shallow: true
    end
  end
  %w[faq terms].each { |page| get "/#{page}" => 'pages#home' }
  match 'old(/:page)', to: redirect('/'), via: [:get, :post]
end`,
      'app/controllers/application_controller.rb': `class ApplicationController < ActionController::Base\n  before_action :set_locale, :authenticate!\nend`,
      'app/controllers/pages_controller.rb': `class PagesController < ApplicationController\n  skip_before_action :authenticate!\n  def home; end\nend`,
      'app/controllers/admin/books_controller.rb': `module Admin
  class BooksController < ApplicationController
    before_action :find_book, except: [:index, :due]
    before_action :count, only: :index, if: :busy?
    def index; end
    def update; end
    def lend; end
    def due; end
  end
end`,
    },
    `GET / [] PagesController.home
     POST /admin/books/:book_isbn/flag [] -
     GET /admin/books [authenticate!, count if …] BooksController.index
     PATCH /admin/books/:isbn [authenticate!, find_book] BooksController.update
     PUT /admin/books/:isbn [authenticate!, find_book] BooksController.update
     POST /admin/books/:isbn/lend [authenticate!, find_book] BooksController.lend
     GET /admin/books/due.:format [authenticate!] BooksController.due
     DELETE /admin/books/:isbn [authenticate!, find_book] -
     POST /admin/books/:book_isbn/notes [] -
     DELETE /admin/notes/:id [] -
     GET /faq [] PagesController.home
     GET /terms [] PagesController.home
     GET /old(/:page) [] -
     POST /old(/:page) [] -`,
  ],
  'Sinatra: namespaces, filters and Rack mounts': [
    {
      'config.ru': `map('/shop') { run Shop }`,
      'shop.rb': `class Shop < Sinatra::Base
  before('/admin/*') { require_login }
  get('/') { erb :index }
  namespace '/admin' do
    delete '/books/:id/?' do
      204
    end
    get(%r{/files/(.+)}) { 200 }
  end
  def fetch = get('/elsewhere') { 1 }
end`,
    },
    `GET /shop/ [] GET /
     DELETE /shop/admin/books/:id [require_login] DELETE /books/:id/?
     GET /shop/admin/files/… [require_login] GET /files/…`,
  ],
  'Phoenix: scopes, pipelines, resources, plugs and forwards': [
    {
      'lib/router.ex': `defmodule Web.Router do
  use Web, :router
  scope "/api", Web do
    pipe_through [:api]
    scope "/v1", V1 do
      resources "/books", BookController, only: [:index, :delete] do
        get "/cover", BookController, :cover
      end
    end
  end
  forward "/hooks", Web.Hooks
end`,
      'lib/hooks.ex': `defmodule Web.Hooks do\n  use Plug.Router\n  post "/paid" do\n    send_resp(conn, 200, "")\n  end\nend`,
      'lib/books.ex': `defmodule Web.V1.BookController do
  plug :staff_only when action in [:delete]
  def index(conn, _), do: conn
  def delete(conn, _), do: conn
  def cover(conn, _), do: conn
end`,
    },
    `POST /hooks/paid [] POST /paid
     GET /api/v1/books [:api] Web.V1.BookController.index
     DELETE /api/v1/books/:id [:api, :staff_only] Web.V1.BookController.delete
     GET /api/v1/books/:book_id/cover [:api] Web.V1.BookController.cover`,
  ],
  'net/http: a mux in a field, and an adapter with a list of middleware': [
    {
      'server.go': `package main
import "net/http"
type Server struct { mux *http.ServeMux }
func (s *Server) Setup() {
	s.mux = http.NewServeMux()
	s.mux.HandleFunc("GET /books", ToHandler(deps, books, common...))
}
func books(w http.ResponseWriter, r *http.Request) {}`,
    },
    'GET /books [common] books',
  ],
  'gorilla/mux: a router in a literal, middleware after its routes, and a handler on a path': [
    {
      'server.go': `package main
import "github.com/gorilla/mux"
type Server struct { router *mux.Router }
func New() Server { return Server{router: mux.NewRouter()} }`,
      'routes.go': `package main
func (s *Server) routes() {
	s.router.HandleFunc("/books", books).Methods("GET")
	s.router.Use(requireCard)
	s.router.Methods("POST").Path("/loans").HandlerFunc(books)
}
func books(w http.ResponseWriter, r *http.Request) {}`,
    },
    `GET /books [requireCard] books
     POST /loans [requireCard] books`,
  ],
  'FastAPI: subclasses of the router, and dependencies of a class': [
    {
      'main.py': `from fastapi import APIRouter, FastAPI
class StaffRouter(APIRouter):
    def __init__(self, prefix=''):
        super().__init__(prefix=prefix, dependencies=[Depends(staff)])
app = FastAPI()
router = StaffRouter(prefix='/desk')
class Base:
    user: User = Depends(current_user)
    db: Session = Depends(open_db)
class Loans(Base):
    @router.get('/loans')
    def all(self): pass
app.include_router(router)`,
    },
    'GET /desk/loans [staff, current_user] Loans.all',
  ],
  "REST framework: the settings' permissions, and views that choose their own": [
    {
      'settings.py': `ROOT_URLCONF = 'urls'\nREST_FRAMEWORK = {'DEFAULT_PERMISSION_CLASSES': ['rest_framework.permissions.IsAuthenticated']}`,
      'urls.py': `@api_view(['POST'])
@cache_page(60)
def renew(request): pass
@api_view()
@permission_classes([AllowAny])
def hours(request): pass
class Books(ListAPIView):
    def get_permissions(self):
        return [] if self.is_public else super().get_permissions()
class Fines(ListAPIView):
    def get_permissions(self):
        return [IsAdminUser()]
urlpatterns = [path('renew', renew), path('hours', hours), path('books', Books.as_view()), path('fines', Fines.as_view())]`,
    },
    `POST /renew [IsAuthenticated] renew
     GET /hours [] hours
     GET /books [IsAuthenticated unless get_permissions() differs] Books
     GET /fines [get_permissions()] Fines`,
  ],
  "REST framework: a router of the application's own": [
    {
      'settings.py': `ROOT_URLCONF = 'urls'`,
      'urls.py': `class WithExtras(routers.DefaultRouter): pass
class Books(ListModelMixin, GenericViewSet): pass
router = WithExtras()
router.register('books', Books)
urlpatterns = [path('api/', include(router.urls))]`,
    },
    'GET /api/books/ [] Books',
  ],
  'Spring Security: the first rule that matches, unless one before it cannot be read': [
    {
      'Security.java': `class Security { Object chain(HttpSecurity http) { return http.authorizeHttpRequests(rules -> rules
  .requestMatchers(HttpMethod.GET, "/books/*").permitAll()
  .requestMatchers("/books/**").hasRole("STAFF")
  .requestMatchers(openPaths()).permitAll()
  .anyRequest().authenticated()); } }`,
      'Desk.java': `import org.springframework.web.bind.annotation.*;
@RestController class Desk {
  @GetMapping("/books/{id}") void show() {}
  @PostMapping("/books") void add() {}
  @GetMapping("/hours") void hours() {}
}`,
    },
    `GET /books/{id} [] Desk.show
     POST /books [hasRole("STAFF")] Desk.add
     GET /hours [] Desk.hours`,
  ],
  'Rails: a namespace with no path': [
    {
      'config/routes.rb': `Rails.application.routes.draw do\n  namespace :api, path: nil do\n    get 'books', to: 'books#index'\n  end\nend`,
    },
    'GET /books [] -',
  ],
  'Flask: a subclass of the application, and namespaces of resources': [
    {
      'app.py': `from flask import Flask
from flask_restx import Api, Namespace
class Desk(Flask): pass
app = Desk(__name__)
api = Api(app, prefix='/api')
loans = Namespace('loans')
api.add_namespace(loans, '/lent')
@loans.route('/<id>')
class Loan(Resource):
    @staff_only
    @loans.expect(shape)
    def put(self, id): pass`,
    },
    'PUT /api/lent/<id> [staff_only] Loan.put',
  ],
  'Express: a guard inside an adapter': [
    {
      'app.js': `import express from 'express'\nconst app = express()\napp.get('/a', asyncHandler(auth.jwt), show)\nfunction show() {}`,
    },
    'GET /a [auth.jwt] show',
  ],
  'Laravel: groups, resources, and files that are loaded or not': [
    {
      'bootstrap/app.php': `<?php\nreturn Application::configure()->withRouting(web: __DIR__.'/../routes/web.php', api: __DIR__.'/../routes/api.php');`,
      'routes/web.php': `<?php
use App\\Books;
Route::middleware(['auth', 'staff'])->prefix('desk')->group(function () {
    Route::get('/books', [Books::class, 'index'])->withoutMiddleware('staff');
    Route::group(['prefix' => 'old'], function () { Route::match(['put', 'patch'], 'books', [Books::class, 'store']); });
});`,
      'routes/api.php': `<?php\nuse App\\Books;\nRoute::apiResource('shelves.books', Books::class)->only(['store', 'show'])->middleware('auth:api');`,
      'routes/extra.php': `<?php\nRoute::get('/ping', fn () => 1);`,
      'app/Books.php':
        '<?php\nnamespace App;\nclass Books { function index() {} function store() {} function show() {} }',
    },
    `POST /api/shelves/{shelf}/books [auth:api] Books.store
     GET /api/shelves/{shelf}/books/{book} [auth:api] Books.show
     GET …/ping [] GET /ping
     GET /desk/books [auth] Books.index
     PUT /desk/old/books [auth, staff] Books.store
     PATCH /desk/old/books [auth, staff] Books.store`,
  ],
  Slim: [
    {
      'routes.php': `<?php
use Slim\\App;
class Show { function __invoke() {} }
return function (App $app) {
    $app->group('/books', function ($group) { $group->get('/{id}', Show::class); })->add(Card::class);
    $cache->get('/a', $b);
};`,
    },
    'GET /books/{id} [Card] Show.__invoke',
  ],
  'Actix: attributes, scopes and functions that configure': [
    {
      'src/main.rs': `use actix_web::{get, web, App};
#[get("/books")]
async fn books() {}
#[get("/lost")]
async fn lost() {}
async fn lend() {}
fn loans(cfg: &mut web::ServiceConfig) {
    cfg.service(web::resource("/loans").route(web::post().to(lend)));
}
fn main() {
    App::new().wrap(Logger::default()).route("/lend", web::put().to(lend))
        .service(web::scope("/api").service(books).configure(loans).wrap(Card));
}`,
    },
    `GET /api/books [Card] books
     GET …/lost [] lost
     POST /api/loans [Card] lend
     PUT /lend [] lend`,
  ],
  'routers that mount each other, and names that lead in a circle': [
    {
      'app.js': `import express from 'express'
const a = express.Router()
const b = express.Router()
const [x] = [y]
const p = q + '/p'
const q = p + '/q'
const c = d.use(e)
const d = c.use(e)
a.use('/b', b)
b.use('/a', a)
a.get(p + '/end', f)
c.get('/c', f)
function f() { return f() }`,
    },
    'GET …/a/…/q/p/end [] f',
  ],
}
