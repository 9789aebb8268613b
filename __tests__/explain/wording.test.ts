import { told } from './support.ts'

test.each([
  [
    'a loop over what a call gives',
    'py',
    'def f(directory):\n  for entry_point in iter_entry_points(directory):\n    load_plugin(entry_point)',
    '1. For each entry point, load the plugin for the entry point',
  ],
  [
    'a block that sets terms',
    'py',
    'def f(directory):\n  with enable_plugins(directory):\n    load_themes()\n    start_engine()',
    '1. Enable the plugins with the directory, and while that lasts:\n   1.1. Load the themes\n   1.2. Start the engine',
  ],
  [
    'a resource with a name',
    'py',
    'def f(path):\n  with open(path) as f:\n    html = f.read()\n  import_bookmarks(html)',
    '1. Open the file at the path\n2. Read the HTML from the file\n3. Import the bookmarks with the HTML',
  ],
  [
    'a handler in a wrapper',
    'js',
    'const register = catchAsync(async (req, res) => {\n  const user = await userService.createUser(req.body)\n  res.status(httpStatus.CREATED).send({ user })\n})',
    "1. Create the user with the request's body\n2. Respond with status 201 and the user",
  ],
  [
    'a function that is returned',
    'go',
    'func (s Server) remove() http.HandlerFunc {\n return func(w http.ResponseWriter, r *http.Request) {\n  s.getStore().DeleteEntry(s.current)\n }\n}',
    '1. Return a function that takes the steps below\n2. Delete the entry with the current',
  ],
  [
    'a decorator',
    'py',
    'def guarded(view):\n  @wraps(view)\n  def inner(request):\n    check_token(request)\n  return inner',
    '1. Return a function that takes the steps below\n2. Check the token with the request',
  ],
  [
    "a promise's sequels",
    'js',
    'function f(mail) { return sendMail(mail).then(() => { closeDialog() }).catch(() => { showWarning() }) }',
    '1. Send the mail\n2. Once that is done, close the dialog\n3. If any of this fails, show the warning',
  ],
  [
    'a third level',
    'js',
    'function f(orders) { for (const order of orders) { lockOrder(order); if (order.paid) { shipOrder(order); if (order.gift) { wrapGift(); addCard() } } } }',
    "1. For each order:\n   1.1. Lock the order\n   1.2. If the order is paid: ship the order; if the order's gift is set, wrap the gift, then add the card",
  ],
  [
    'a block too long for its sentence',
    'js',
    "function f(orders) { for (const order of orders) { lockOrder(order); if (order.paid) { console.log('Starting to work on an order that was paid'); const weight = order.grossWeight - order.packagingWeight; const volume = order.packageWidth * order.packageHeight; reserveCourier(weight, volume); return order } } }",
    '1. For each order:\n   1.1. Lock the order\n   1.2. If the order is paid, reserve the courier with the weight and the volume, then return the order (3 steps left out)',
  ],
  [
    "an error's message",
    'js',
    "function f(a) { if (a.owner === a.guest) throw new Error('You cannot invite yourself') }",
    "1. Check that a's owner is not a's guest (error if not: “You cannot invite yourself”)",
  ],
  [
    'a message that is a constant',
    'go',
    'func f(days int) error {\n if days < 1 { return ErrTooShort }\n return nil\n}',
    '1. Check that the days are at least 1 (error if not: “too short”)',
  ],
  [
    'a message among the arguments',
    'js',
    "function f(req) { if (!req.params.token) req.flash('errors', { msg: 'The link has expired.' }) }",
    "1. If the parameters' token is not set, call “flash” on the request with the message: “The link has expired.”",
  ],
  [
    'a text with holes',
    'js',
    'function f(user) { console.log(`Reset ${user.name} at /reset?token=${code}`) }',
    '1. Log “Reset {name} at /reset?token={code}”',
  ],
  [
    'an early response',
    'js',
    "function f(req, res) { if (req.user) return res.redirect('/'); res.render('login') }",
    "1. If the request's user is set, redirect to “/” and stop\n2. Render “login”",
  ],
  [
    'a write inside an argument',
    'js',
    'function f(tasks, visit) { tasks.push(visitRepository.save(visit)) }',
    '1. Save the visit\n2. Push the saved visit to the tasks',
  ],
  [
    'fields set in a row',
    'js',
    'function f(user, form) { user.name = form.name; user.email = form.email; user.age = form.age }',
    "1. Set the user's name, email and age",
  ],
  [
    'one verb for several things',
    'go',
    'func f(image, archive string) {\n os.Remove(image)\n os.Remove(archive)\n}',
    '1. Remove the image and the archive',
  ],
  [
    'an empty start',
    'py',
    'def f(tags):\n  names = []\n  for tag in tags:\n    names.append(tag.name)\n  return names',
    "1. For each tag, append the tag's name to the names\n2. Return the names",
  ],
  [
    'a long expression',
    'js',
    'function f(price, rate, fee) { const total = ((price * rate) / 100 + fee) * 2; chargeCard(total) }',
    '1. Work out the total from the price, the rate and the fee\n2. Charge the card with the total',
  ],
  [
    'an “and” that gives a value',
    'js',
    'function f(data) { const host = data.url && data.url.host; pingServer(host) }',
    "1. Set the host to the URL's host if the data's URL is set\n2. Ping the server with the host",
  ],
  [
    'a name that is a clause',
    'py',
    'def f(name):\n  if check_email_is_taken(name):\n    raise Conflict()',
    '1. Check that the email is not taken (error if not)',
  ],
  [
    'a variable named cls',
    'py',
    'class A:\n  def f(self):\n    cls = self.runner_class\n    start_engine(cls)',
    '1. Get the runner class\n2. Start the engine with the class',
  ],
  [
    'a parameter named parent',
    'go',
    'func AddGroup(parent *Command, group *Group) {\n parent.AddGroup(group)\n}',
    '1. Add the group to the parent',
  ],
  [
    'a request with a method',
    'js',
    "async function f(url) { const response = await fetch(url, { method: 'POST' }); readBody(response) }",
    '1. Send a POST request to the URL to get the response\n2. Read the body for the response',
  ],
  [
    'an iterator and a flag',
    'cpp',
    'void f() { for (auto i = edges.begin(); i != edges.end(); ++i) { if (flags & DIRTY) RebuildEdge(*i); } }',
    '1. For each item in the edges, if the flags contain the dirty, rebuild the edge with the item',
  ],
  [
    "a constructor's initializers",
    'cpp',
    'Scan::Scan(Log* log, Disk* disk) : log_(log), disk_(disk) {}',
    '1. Initialize the log and the disk',
  ],
  [
    "Rust's wrappers and macros",
    'rs',
    'fn f(out: &mut W, name: &str) -> Result<()> { let home = find_home().ok()?; writeln!(out, "Hello {name}")?; Ok(()) }',
    '1. Find the home (error if it fails)\n2. Print “Hello {name}” (error if it fails)',
  ],
  [
    "React's hooks",
    'tsx',
    "function Menu() { const [query, setQuery] = useState(''); const { user } = useAuth(); return <SearchBox user={user} /> }",
    '1. Keep the query as state\n2. Get the user from the “auth” hook\n3. Return the markup with “search box”',
  ],
])('%s', async (_, syntax, code, steps) => {
  expect(await told(code, syntax)).toBe(steps)
})
