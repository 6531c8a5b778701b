from django.db import migrations


class Migration(migrations.Migration):
    # Apart from the last, since PostgreSQL may refuse to alter tables in a transaction that has written rows.
    dependencies = [("parcels", "0004_first_editions")]

    operations = [migrations.DeleteModel(name="FloodZone")]
