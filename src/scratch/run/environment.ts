import { join } from 'node:path'

/** What finds a toolchain and its installed packages. No other variable reaches a script. */
const ALLOWED = new Set(
  [
    'PATH HOME LANG LC_ALL LC_CTYPE TZ',
    'PATHEXT SYSTEMROOT SYSTEMDRIVE WINDIR COMSPEC USERPROFILE APPDATA LOCALAPPDATA PROGRAMFILES',
    'ASDF_DIR ASDF_DATA_DIR MISE_DATA_DIR NODE_PATH',
    'VIRTUAL_ENV CONDA_PREFIX PYTHONPATH PYENV_ROOT PYENV_VERSION',
    'GEM_HOME GEM_PATH RUBYLIB RBENV_ROOT RBENV_VERSION',
    'GOROOT GOPATH GOMODCACHE CARGO_HOME RUSTUP_HOME RUSTUP_TOOLCHAIN JAVA_HOME GRADLE_USER_HOME',
    'DOTNET_ROOT NUGET_PACKAGES MIX_HOME CC CXX CMAKE_PREFIX_PATH SDKROOT',
  ].flatMap((names) => names.split(' ')),
)

/** `temporary` takes the place of the system's folders for passing files and caches. */
export function scriptEnvironment(given: NodeJS.ProcessEnv, temporary: string): Record<string, string> {
  const kept = Object.entries(given).flatMap(([name, value]): [string, string][] =>
    value !== undefined && ALLOWED.has(name.toUpperCase()) ? [[name, value]] : [],
  )
  return {
    ...Object.fromEntries(kept),
    TMPDIR: temporary,
    TEMP: temporary,
    TMP: temporary,
    XDG_CACHE_HOME: join(temporary, 'cache'),
    NO_COLOR: '1',
    PYTHONDONTWRITEBYTECODE: '1',
    PYTHONUNBUFFERED: '1',
    PYTHONHASHSEED: '0',
    BUNDLE_FROZEN: 'true',
  }
}

/** The values of the user's own secrets, in case a script comes by one some other way. */
export function secretValues(given: NodeJS.ProcessEnv): string[] {
  return Object.entries(given).flatMap(([name, value = '']) =>
    /TOKEN|SECRET|PASSW|CREDENTIAL|_KEY$/i.test(name) && value.length >= 8 ? value : [],
  )
}
