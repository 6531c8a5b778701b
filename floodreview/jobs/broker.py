"""Handing jobs to workers through Celery and Redis. Imported only where a broker is set.

A message holds only a job's id, and the row stays the record. A message that is lost is sent again, and one that comes
twice finds its job already claimed.
"""

import datetime
import logging
import ssl
from collections.abc import Callable
from functools import cache
from typing import Any

from celery import Celery
from django.conf import settings
from django.db.models import Q
from django.db.models.functions import Now
from kombu.exceptions import OperationalError
from redis import RedisError

from floodreview.jobs.models import Job

_TASK = _QUEUE = "floodreview.jobs"
_FIRST, _LAST = 0, 9  # priorities, as Redis orders them


def offer_due(**only: Any) -> None:
    """Send word of each job that is ready, and again of any that has waited long since. Its message may be lost."""
    silence = datetime.timedelta(seconds=settings.JOB_SILENCE_SECONDS)
    unheard = Job.objects.ready().filter(Q(heard_at=None) | Q(heard_at__lt=Now() - silence), **only)
    for pk, due_at in unheard.values_list("pk", "due_at"):
        if not unheard.filter(pk=pk).update(heard_at=Now()):
            continue  # Another worker has just sent it.
        try:
            _app(settings.SECRET_BROKER_URL).send_task(_TASK, [str(pk)], priority=_LAST if due_at else _FIRST)
        except (OperationalError, RedisError, OSError) as error:
            logging.getLogger(__name__).error("Job %s waits, since the broker did not take it: %s", pk, error)
            return


def consume(take: Callable[[str], None], count: int) -> None:
    """Call `take` with each id, in `count` threads. Each job still gets a process that can be killed."""
    app = _app(settings.SECRET_BROKER_URL)
    app.task(name=_TASK, shared=False)(take)
    app.set_default()  # for those threads
    alone = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
    app.WorkController(pool_cls="threads", concurrency=count, **alone).start()


@cache
def _app(url: str) -> Celery:
    app = Celery("floodreview", fixups=[])
    app.conf.update(
        broker_read_url=url,  # These two, unlike `broker_url`, give way to no variable of Celery's own.
        broker_write_url=url,
        broker_transport_options={
            # Acknowledge in memory only. One that Redis was down for would hold its worker's place for ever.
            "ack_emulation": False,
            # A page does not wait long for a broker that is down; a worker waits for ever.
            "socket_connect_timeout": 2,
            "socket_timeout": 2,
            "max_retries": 0,
        },
        task_publish_retry=False,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        task_default_queue=_QUEUE,
        task_ignore_result=True,
        task_acks_late=True,  # With the next, a busy worker holds no message that an idle one could take.
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
    )
    if url.startswith("rediss:"):  # Celery would otherwise trust any certificate.
        app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
    return app
