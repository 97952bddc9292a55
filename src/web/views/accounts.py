"""The first account, colleagues and passwords. Signing in and out are Django's own views."""

import threading
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm, UserCreationForm
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, HttpResponseForbidden
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare

from ...text.language import tr

_setting_up = threading.Lock()


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    """Create the first account, which is the coordinator's. It needs the setup token, and works only once."""
    with _setting_up:
        if not constant_time_compare(token, settings.SETUP_TOKEN or "") or User.objects.exists():
            return redirect("sign_in")
        form = UserCreationForm(request.POST or None)
        if not form.is_valid():
            return render(request, "account.html", {"form": form, "heading": tr("Create the first account")})
        form.instance.is_superuser = True
        login(request, form.save(), "django.contrib.auth.backends.ModelBackend")
        settings.SETUP_TOKEN = None
    return redirect("terms")


def password(request: HttpRequest) -> HttpResponse:
    """Let users change their own password, and stay signed in."""
    form = PasswordChangeForm(request.user, request.POST or None)
    if not form.is_valid():
        return render(request, "account.html", {"form": form, "heading": tr("Change your password")})
    update_session_auth_hash(request, form.save())
    messages.success(request, tr("Saved."))
    return redirect("terms")


def colleagues(request: HttpRequest) -> HttpResponse:
    """List, add and remove accounts. Only the coordinator may."""
    if not request.user.is_superuser:
        return HttpResponseForbidden(tr("Only the coordinator manages accounts."))
    if removed := request.POST.get("remove"):
        User.objects.filter(username=removed, is_superuser=False).delete()
        return redirect("colleagues")
    form = UserCreationForm(request.POST or None)
    if form.is_valid():
        form.save()
        messages.success(request, tr("Saved."))
        return redirect("colleagues")
    return render(request, "colleagues.html", {"form": form, "users": User.objects.order_by("username")})


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    """The page that django-axes shows after too many failed attempts to sign in."""
    text = tr("Too many failed attempts. Try again in 15 minutes.")
    return render(request, "notice.html", {"heading": tr("Sign in"), "text": text}, status=429)
