"""Schemathesis against our own OpenAPI, in this process. FUZZ_EXAMPLES asks for a longer run."""

import os
import re
from collections import Counter
from contextlib import contextmanager

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from drf_spectacular.generators import SchemaGenerator
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from dispatchcore.department.services.tokens import issue_token
from dispatchcore.rules.access import COMMAND_LINE, Role
from tests.access.test_grid import SUBJECTS

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 2))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
REAL = {"station": "823", "to_station": "850", "unit": "E823", "box": "0101", "call_type": "BLS1", "member": "2"}
REAL |= {"units": ["E823"], "members": ["1"], "taker": "8", "company": "823", "against": ["801"], "service": "engine"}
REAL |= dict.fromkeys(("starts", "from", "at"), "2026-06-09T06:00-04:00")
REAL |= dict.fromkeys(("ends", "to"), "2026-06-09T12:00-04:00")


@pytest.fixture(scope="module")
def schema():
    loaded = schemathesis.openapi.from_dict(SchemaGenerator().get_schema(public=True))
    loaded.app = get_wsgi_application()
    return loaded


@contextmanager
def in_this_transaction():
    """Or else each request would close the test's connection."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    try:
        with transaction.atomic():
            yield
            transaction.set_rollback(True)
    finally:
        for signal in (request_started, request_finished):
            signal.connect(close_old_connections)


def operations(schema, subject, scene):
    """The grid of rights names every call, with a path that leads to something real."""
    found = {}
    for row in subject.CALLS:
        path = f"/api/v1/{row.path.format(**scene).partition('?')[0]}"
        for template in sorted(schema, key=lambda each: each.count("{")):
            if match := re.fullmatch(re.sub(r"\{(\w+)}", r"(?P<\1>[^/]+)", template), path):
                if row.method in schema[template]:
                    found[template, row.method] = schema[template][row.method], match.groupdict()
                break
    return found.values()


def with_real_names(values):
    return {key: REAL.get(key, value) for key, value in values.items()} if isinstance(values, dict) else values


@pytest.mark.parametrize("name", SUBJECTS)
def test_no_call_fails_or_departs_from_the_schema(county, schema, name):
    scene = SUBJECTS[name].scene(county)
    user = county.add_user("everyone", Role.BATTALION_CHIEF, battalion=county.station("823").battalion)
    for role in (Role.DUTY_CHIEF, Role.ESC, Role.COMMAND_OFFICER, Role.PSC_SUPERVISOR, Role.ADMINISTRATOR):
        user.roles.create(role=role)
    headers = {"Authorization": f"Token {issue_token(actor=COMMAND_LINE, user=user, name='fuzz')}"}
    faults, answers = {}, Counter()

    for operation, real_path in operations(schema, SUBJECTS[name], scene):
        cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode])

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(case=cases, realism=st.sampled_from([2, 1, 2, 1, 0]))
        def attempt(real_path, case, realism):
            if realism:
                case.path_parameters = real_path
            if realism == 2:
                case.query, case.body = with_real_names(case.query), with_real_names(case.body)
            with in_this_transaction():
                try:
                    answers[(answer := case.call(headers=headers)).status_code] += 1
                    case.validate_response(answer, checks=CHECKS)
                except schemathesis.errors.FailureGroup as group:
                    faults[case.operation.label] = str(group.exceptions[0])[:600], ascii(case.query or case.body)[:300]

        attempt(real_path)
    print(answers)
    assert answers[200], "nothing got as far as an answer that could be checked"
    assert not faults, "\n\n".join(f"{label}: {fault}" for label, fault in faults.items())
