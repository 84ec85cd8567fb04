import logging
import re

# Links that are keys, and passwords in the addresses of servers.
_SECRETS = re.compile(r"(/feed/|/setup/start/|/password/reset/(?=\S)|://[^/\s:@]*:(?=\S*@))(?:\S*(?=@)|[^\s'\"]+)")


class WithoutSecrets(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _SECRETS.sub(r"\1…", super().format(record))
