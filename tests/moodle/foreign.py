"""A platform that we did not write: ``lti1p3platform`` makes every message and judges every token.

The library leaves HTTP and storage to its user, and only those are added here.
"""

import json
from urllib.parse import parse_qsl, urlsplit

from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, Context, NamesRoleProvisioningService

from tests.moodle.keys import pems_of
from tests.moodle.serving import Reply, Server


class _Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, registration):
        self._registration = registration

    def get_registration_by_params(self, **_):
        return self._registration


class _Request(Request):
    def build_metadata(self, request):
        return request


class _Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class _Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data, **_):
        return launch_data


class _Grades(AssignmentsGradesService):
    find_lineitems = find_lineitem = create_lineitem = update_lineitem = delete_lineitem = None

    def update_score(self, line_item_id, score):
        self.owner.scores.append(score)
        return UpdateScoreStatus.SUCCESS

    def get_results(self, line_item_id, **_):
        return {"content": [], "has_next": False}


class _Members(NamesRoleProvisioningService):
    def get_member_data_page(self, **_):
        return {"content": self.owner.members, "has_next": False}

    def get_context_by_id(self):
        return Context(id="rail-101", label="", title="")


class ForeignPlatform(Server):
    def __init__(self):
        super().__init__()
        private, public = pems_of("moodle")
        self.registration = Registration().set_iss(self.origin).set_client_id("tool-1").set_deployment_id("first")
        self.registration.set_platform_private_key(private).set_platform_public_key(public)
        self.configuration = _Configuration(registration=self.registration)
        self.scores, self.members = [], []

    def add_tool(self, login, launch, key_set):
        self.registration.set_oidc_login_url(login).set_launch_url(launch).set_deeplink_launch_url(launch)
        self.registration.set_tool_key_set(key_set)

    def login_url(self, user):
        login = _Login(None, self.configuration)
        login.set_lti_message_hint("hint")
        return login.initiate_login(user)

    def launch(self, url, user, role, name, item=None):
        """The form for the tool. With no ``item``, the user selects content."""
        launch = _Launch(_Request({"get_data": dict(parse_qsl(urlsplit(url).query))}), self.configuration)
        launch.set_user_data(user, [f"http://purl.imsglobal.org/vocab/lis/v2/membership#{role}"], name)
        launch.set_launch_context_claim("rail-101", context_title="Traction")
        launch.set_nrps(f"{self.origin}/members")
        if item:
            launch.set_resource_link_claim("link-1")
            launch.set_custom_parameters_claim(item["custom"])
            launch.set_ags(f"{self.origin}/items", f"{self.origin}/items/1")
        else:
            launch.set_dl(f"{self.origin}/return", accept_types={"ltiResourceLink"})
        return launch.lti_launch()

    def answer(self, request):
        name = request.path.rpartition("/")[2]
        if name == "certs.php":
            return Reply(self.configuration.get_jwks())
        if name == "token.php":
            return Reply(self.configuration.get_access_token(request.form))
        body = request.body and json.loads(request.body)
        asked = _Request(
            {"method": request.method, "headers": request.headers, "get_data": request.query, "json": body}
        )
        if name == "members":
            service = _Members(asked, self.configuration, f"{self.origin}/members")
            service.owner = self
            reply = service.handle_resp(service.handle_get_members)
        else:
            service = _Grades(asked, self.configuration, f"{self.origin}/items", f"{self.origin}/items/1")
            service.owner = self
            handler = service.handle_update_score if name == "scores" else service.handle_get_results
            reply = service.handle_resp(handler, line_item_id="1")
        return Reply(b"" if reply.result is None else reply.result, reply.code)
