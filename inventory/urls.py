from django.urls import path

from core.pages import add_and_edit
from inventory import views

urlpatterns = [
    path("sites/", views.SiteList.as_view(), name="site-list"),
    *add_and_edit("sites", "site", views.SiteEdit, "Add a site"),
    path("sites/<int:pk>/records/", views.SiteRecords.as_view(), name="site-records"),
    path("suppliers/", views.SupplierList.as_view(), name="supplier-list"),
    *add_and_edit("suppliers", "supplier", views.SupplierEdit, "Add a supplier"),
    path("parts/", views.PartList.as_view(), name="part-list"),
    *add_and_edit("parts", "part", views.PartEdit, "Add a part"),
    path("warehouses/", views.WarehouseList.as_view(), name="warehouse-list"),
    *add_and_edit("warehouses", "warehouse", views.WarehouseEdit, "Add a warehouse"),
    path("stock/", views.StockList.as_view(), name="stock-list"),
    path("ledger/", views.MovementList.as_view(), name="movement-list"),
    path("ledger/add/", views.MovementAdd.as_view(), name="movement-add"),
    path("ledger/<int:pk>/reverse/", views.MovementReverse.as_view(), name="movement-reverse"),
    path("orders/", views.OrderList.as_view(), name="order-list"),
    *add_and_edit("orders", "order", views.OrderEdit, "Record an order"),
    path("orders/<int:pk>/receive/", views.OrderReceive.as_view(), name="order-receive"),
    path("settings/", views.DefaultsEdit.as_view(), name="settings"),
]
