"""What is added to Streamlit's server: the widgets' scripts, a path prefix, who may connect."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from starlette.middleware import Middleware
from starlette.responses import FileResponse, RedirectResponse, Response
from starlette.routing import BaseRoute, Route
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import config, net_util

from dashboard.server import addresses, parcels, warm_up

DASHBOARD = Path(__file__).parents[1]
# It has a folder to itself, or Streamlit would run the files in ``pages`` as scripts of their own.
SCRIPT = DASHBOARD / "frame" / "script.py"

_SERVED = ("widgets/{script:path}.js", "plotly.min.js")


@dataclass
class Options:
    """From the command line."""

    opening_file: tuple[str, bytes] | None = None  # Its name and content.
    public_url: str | None = None


options = Options()


def prefix() -> str:
    return f"/{config.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def path_of_widget(name: str) -> str:
    return f"{prefix()}/reliacore/widgets/{name}/{name}.js"


def routes() -> list[BaseRoute]:
    scripts = sorted(DASHBOARD.glob("widgets/**/*.js"))
    files = {each.relative_to(DASHBOARD).as_posix(): each for each in scripts}
    plotly = Path(str(getattr(find_spec("plotly"), "origin", ""))).parent
    files["plotly.min.js"] = plotly / "package_data" / "plotly.min.js"
    earlier = {
        f"widgets/{each.name}": f"{each.parent.name}/{each.name}"
        for each in DASHBOARD.glob("widgets/*/*.js")
    }

    def serve(request: Any) -> Response:
        name = request.url.path.rpartition("reliacore/")[2]
        if name in earlier:
            return RedirectResponse(earlier[name])
        if name not in files:
            return Response(status_code=404)
        # The type is stated because Windows may map .js to plain text, which modules refuse.
        headers = {"Cache-Control": "max-age=86400" if "plotly" in name else "no-cache"}
        return FileResponse(files[name], media_type="text/javascript", headers=headers)

    def serve_parcel(request: Any) -> Response:
        content = parcels.content_of(request.path_params["token"])
        headers = {"Cache-Control": "no-store"}
        return Response(content, 200 if content else 404, headers, "application/json")

    served = dict.fromkeys(_SERVED, serve) | {"parcels/{token}": serve_parcel}
    return [Route(f"/{{prefix:path}}reliacore/{path}", each) for path, each in served.items()]


def _with_prefix(app: ASGIApp) -> ASGIApp:
    """Some proxies pass the prefix on, and some take it off. Here it is put back."""

    async def handle(scope: Scope, receive: Receive, send: Send) -> None:
        if "path" in scope and not f"{scope['path']}/".startswith(f"{prefix()}/"):
            scope = {**scope, "path": prefix() + scope["path"]}
        await app(scope, receive, send)

    return handle


MIDDLEWARE = [Middleware(_with_prefix)]


@asynccontextmanager
async def lifespan(_app: Any) -> AsyncIterator[None]:
    # On a connection from an unknown origin, Streamlit would ask the internet for this machine's
    # addresses. It has no setting against that.
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
    host, port = config.get_option("server.address"), config.get_option("server.port")
    # Keeps other web sites from reaching this machine's server under a name of theirs.
    if addresses.is_loopback(host) and not config.get_option("server.allowedHosts"):
        names = {host, "localhost", "127.0.0.1", config.get_option("browser.serverAddress")}
        config.set_option("server.allowedHosts", sorted(names))
    warm_up.start()
    address = addresses.to_share(host, port) + prefix()
    public = f", and behind the proxy at {options.public_url}" if options.public_url else ""
    print(f"Reliacore is running at {address}{public}  (Ctrl-C stops it)", flush=True)
    yield
