/** `.scratch/kit.rb`. `paths` go on the load path, and are written as Ruby strings. */
export function rubyKit(paths: readonly string[]): string {
  return String.raw`# What the scripts share: it prints each example's code with its values, and notes which functions ran.
# It also stops writes outside this folder, new processes and connections. That catches accidents; it is no sandbox.
require 'socket'

module Scratch
  HERE = File.realpath(__dir__)
  ROOT = File.dirname(HERE)
  LINES = File.readlines($0, chomp: true, encoding: 'UTF-8')
  Blocked = Class.new(SecurityError)
  @examples = []
  @printed = 0
  $LOAD_PATH.unshift(*[${paths.join(', ')}].map { |path| File.expand_path(path, ROOT) })
  $stdout.sync = true

  class << self
    attr_reader :examples

    def cut(text)
      line = text.dup.force_encoding('UTF-8').scrub.gsub(/\s*\n\s*/, ' ')
      line.size > 300 ? line[0, 299] + '…' : line
    end

    def told(error)
      cut("#{error.class}: #{error.message.lines.first}".strip)
    end

    def echo(last)
      LINES[@printed...last].each { |line| puts line unless line.match?(/\A\s*(\z|show(_error)?\()/) }
      @printed = [@printed, last].max
    end

    def say(number, text)
      echo(number)
      puts LINES[number - 1][/ */] + text
    end

    def run(title, block)
      puts "\n## #{title}"
      @printed = block.source_location[1]
      last = @printed + LINES.drop(@printed).index('end')
      Object.new.instance_eval(&block)
      echo(last)
      true
    rescue StandardError, ScriptError, Blocked, SystemExit => e
      number = (e.backtrace_locations || []).select { |at| at.path == $0 }.map(&:lineno).select { |line| line <= last }.max || 0
      echo(number)
      puts $1 + $2 if LINES[number - 1] =~ /\A( *)show\('(.*?)', /
      puts "FAILED: #{told(e)}"
    end

    def inside?(path)
      path.is_a?(Integer) || path == File::NULL || File.expand_path(path).start_with?(HERE + '/')
    end

    def forbid(owner, names, &harmless)
      owner.prepend(Module.new do
        names.each do |name|
          define_method(name) do |*args, &block|
            raise Blocked, "scratch blocked #{name}(#{args[0] if args[0].is_a?(String)})" unless harmless&.call(args)
            super(*args, &block)
          end
          ruby2_keywords(name)
          private(name) if owner == Object
        end
      end)
    end
  end

  reads = lambda do |args|
    mode = args[1].is_a?(Hash) ? args[1][:mode] : args[1]
    writes = mode.is_a?(Integer) ? mode.anybits?(File::WRONLY | File::RDWR | File::CREAT) : mode.to_s.match?(/\A[^:]*[wa+]/)
    !args[0].to_s.start_with?('|') && (!writes || inside?(args[0]))
  end
  forbid(File, %i[initialize], &reads)
  forbid(Object, %i[open], &reads)
  forbid(IO.singleton_class, %i[write binwrite]) { |args| inside?(args[0]) }
  forbid(Dir.singleton_class, %i[mkdir rmdir delete unlink]) { |args| inside?(args[0]) }
  forbid(File.singleton_class, %i[delete unlink rename link symlink truncate]) { |args| args.all? { |path| inside?(path) } }
  processes = %i[system spawn exec fork] + [96.chr.to_sym] # The last is the backquote.
  [Object, Kernel.singleton_class].each { |owner| forbid(owner, processes) }
  forbid(Process.singleton_class, %i[spawn exec fork kill])
  forbid(IO.singleton_class, %i[popen])
  forbid(Socket, %i[connect connect_nonblock bind])
  [TCPSocket, TCPServer, UDPSocket].each { |owner| forbid(owner, %i[initialize]) }
end

def example(title, &block)
  Scratch.examples << [title, block]
end

def show(label, value, *expected)
  Scratch.say(caller_locations(1, 1)[0].lineno, "#{label} → #{Scratch.cut(value.inspect)}")
  return if expected.empty? || expected[0] == value
  puts "UNEXPECTED: #{label} is #{Scratch.cut(value.inspect)}, not #{Scratch.cut(expected[0].inspect)}"
end

def show_error(label)
  line = caller_locations(1, 1)[0].lineno
  Scratch.say(line, "#{label} → #{Scratch.cut(yield.inspect)}")
rescue StandardError, NotImplementedError => e
  Scratch.say(line, "#{label} → raises #{Scratch.told(e)}")
  e
end

def findings
  ran = Hash.new { |files, path| files[path] = {} }
  trace = TracePoint.new(:call) { |call| ran[call.path][call.method_id] = true }
  passed = trace.enable { Scratch.examples.count { |title, block| Scratch.run(title, block) } }
  puts "\nFINDINGS: examples that ran to the end: #{passed} of #{Scratch.examples.size}"
  ran.each do |file, names|
    path = file.delete_prefix(Scratch::ROOT + '/')
    puts "RAN #{path}: #{names.keys.join(', ')}" unless path == file || path.start_with?('.', 'vendor/')
  end
  # A framework may start its server on the way out.
  exit!(passed == Scratch.examples.size)
end
`
}
