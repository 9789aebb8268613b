/** One function in each language: two guards, a fetch with its check, a loop, and a result that is built and returned. */
export const ORDERS: Record<string, string> = {
  ts: `export async function placeOrder(cart: Cart, address: string, email: string): Promise<Order> {
  if (cart.items.length === 0) throw new Error('Cart is empty')
  if (!address) throw new Error('No address')
  const customer = await customerRepository.findByEmail(email)
  if (!customer) throw new NotFoundError(email)
  for (const item of cart.items) await reserveStock(item)
  const order = new Order(customer)
  order.status = 'pending'
  return order
}`,
  js: `const placeOrder = async (cart, address, email) => {
  if (!cart.items.length) { throw new Error('Cart is empty') }
  if (address == null) { throw new Error('No address') }
  const customer = await findCustomerByEmail(email)
  if (customer === null) { throw new NotFoundError(email) }
  cart.items.forEach((item) => { reserveStock(item) })
  const order = new Order(customer)
  order.status = 'pending'
  return order
}`,
  py: `def place_order(cart, address, email):
    """Places an order."""
    if len(cart.items) == 0:
        raise ValueError("Cart is empty")
    if not address:
        raise ValueError("No address")
    customer = Customer.objects.filter(email=email).first()
    if customer is None:
        raise NotFound(email)
    for item in cart.items:
        reserve_stock(item)
    order = Order(customer)
    order.status = "pending"
    return order`,
  go: `func (s *Shop) PlaceOrder(cart *Cart, address *Address, email string) (*Order, error) {
	if len(cart.Items) == 0 {
		return nil, errors.New("cart is empty")
	}
	if address == nil {
		return nil, ErrNoAddress
	}
	customer := s.store.FindCustomerByEmail(email)
	if customer == nil {
		return nil, fmt.Errorf("no customer %s", email)
	}
	for _, item := range cart.Items {
		reserveStock(item)
	}
	order := NewOrder(customer)
	order.Status = "pending"
	return order, nil
}`,
  rs: `pub fn place_order(cart: &Cart, address: Option<&str>, email: &str) -> Result<Order, Error> {
    if cart.items.is_empty() {
        return Err(Error::EmptyCart);
    }
    if address.is_none() {
        bail!("no address");
    }
    let customer = find_customer_by_email(email).ok_or(Error::NotFound)?;
    for item in &cart.items {
        reserve_stock(item);
    }
    let mut order = Order::new(customer);
    order.status = "pending";
    Ok(order)
}`,
  java: `public Order placeOrder(Cart cart, String address, String email) {
  if (cart.getItems().isEmpty()) throw new IllegalArgumentException("Cart is empty");
  if (address == null) throw new IllegalArgumentException("No address");
  Customer customer = customerRepository.findByEmail(email).orElseThrow(() -> new NotFoundException(email));
  for (Item item : cart.getItems()) reserveStock(item);
  Order order = new Order(customer);
  order.setStatus("pending");
  return order;
}`,
  kt: `fun placeOrder(cart: Cart, address: String?, email: String): Order {
  require(cart.items.isNotEmpty()) { "Cart is empty" }
  requireNotNull(address)
  val customer = customerRepository.findByEmail(email) ?: throw NotFoundException(email)
  cart.items.forEach { reserveStock(it) }
  val order = Order(customer)
  order.status = "pending"
  return order
}`,
  cs: `public async Task<Order> PlaceOrder(Cart cart, string address, string email)
{
    if (!cart.Items.Any()) throw new ArgumentException("Cart is empty");
    ArgumentNullException.ThrowIfNull(address);
    var customer = await _context.Customers.FirstOrDefaultAsync(c => c.Email == email);
    if (customer is null) throw new NotFoundException(email);
    foreach (var item in cart.Items) await ReserveStockAsync(item);
    var order = new Order(customer);
    order.Status = "pending";
    return order;
}`,
  c: `struct order *place_order(struct cart *cart, const char *address, const char *email) {
  if (length(cart->items) == 0) abort();
  assert(address != NULL);
  struct customer *customer = find_customer_by_email(email);
  if (!customer) exit(1);
  for (size_t i = 0; i < length(cart->items); i++) reserve_stock(cart->items[i]);
  struct order *order = order_new(customer);
  order->status = "pending";
  return order;
}`,
  cpp: `Order Shop::PlaceOrder(const Cart& cart, const Address* address, const std::string& email) {
  if (cart.items.empty()) throw std::invalid_argument("Cart is empty");
  if (address == nullptr) throw std::invalid_argument("No address");
  auto customer = FindCustomerByEmail(email);
  if (!customer) throw NotFound(email);
  for (const auto& item : cart.items) ReserveStock(item);
  Order order{customer};
  order.status = "pending";
  return order;
}`,
  rb: `def place_order(cart, address, email)
  raise ArgumentError, "Cart is empty" if cart.items.empty?
  raise ArgumentError, "No address" unless address
  customer = Customer.find_by(email: email)
  raise NotFound if customer.nil?
  cart.items.each { |item| reserve_stock(item) }
  order = Order.new(customer)
  order.status = :pending
  order
end`,
  php: `public function placeOrder(Cart $cart, ?string $address, string $email): Order
{
    if (count($cart->items) === 0) throw new InvalidArgumentException('Cart is empty');
    if (!$address) throw new InvalidArgumentException('No address');
    $customer = Customer::where('email', $email)->firstOrFail();
    foreach ($cart->items as $item) { $this->reserveStock($item); }
    $order = new Order($customer);
    $order->status = 'pending';
    return $order;
}`,
  ex: `def place_order(cart, address, email) do
  if Enum.empty?(cart.items), do: raise(ArgumentError, "Cart is empty")
  if is_nil(address), do: raise(ArgumentError, "No address")
  customer = Repo.get_by!(Customer, email: email)
  for item <- cart.items, do: reserve_stock(item)
  order = Order.new(customer)
  order = Map.put(order, :status, :pending)
  {:ok, order}
end`,
  sh: `place_order() {
  local items="$1" address="$2"
  [ -n "$items" ] || { echo "Cart is empty" >&2; exit 1; }
  if [ -z "$address" ]; then return 1; fi
  customer=$(find_customer "$3") || return 1
  for item in $items; do reserve_stock "$item"; done
  echo "$customer" > order.txt
}`,
}
