"""`gunicorn -c python:config.gunicorn`. Options on the command line override these."""

wsgi_app = "config.wsgi"
bind = "127.0.0.1:8000"
workers = 3
threads = 4  # so that a slow upload or a long report holds up nobody else
preload_app = True
timeout = 120
control_socket_disable = True  # two are run, and they would share one
