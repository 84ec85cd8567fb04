from django.urls import path

from demo import views

urlpatterns = [path("sign-in/", views.sign_in_as, name="sample-sign-in")]
