from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.http import HttpResponseClientRefresh

from floodreview.accounts.models import SignedIn
from floodreview.jobs import running
from floodreview.jobs.models import Job, State
from floodreview.ui.downloads import as_download


def progress(request: SignedIn, pk: UUID) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk, user=request.user)
    if request.method == "POST":
        running.go_ahead(job)
        return redirect(job)
    if job.state in (State.WAITING, State.RUNNING):
        return render(request, "jobs/progress.html" if request.htmx else "jobs/job.html", {"job": job})
    if request.htmx:
        return HttpResponseClientRefresh()
    if job.state == State.FAILED:
        return redirect(f"{job.back_url}?job={job.pk}")
    if job.output or job.state == State.ASKING:
        return render(request, "jobs/job.html", {"job": job})
    if job.message:
        messages.success(request, job.message)
    return redirect(job.next_url)


def output(request: SignedIn, pk: UUID) -> FileResponse:
    job = get_object_or_404(Job.objects.exclude(output=""), pk=pk, user=request.user)
    return as_download(job.output.open("rb"), job.message)
