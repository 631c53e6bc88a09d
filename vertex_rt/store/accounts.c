#include "vertex_rt/store/accounts.h"

PROGRAM_PART(Accounts, accounts, 0)

const Accounts *profile_accounts(void)
{
    return accounts();
}

static guint hash_account(const void *account)
{
    return g_direct_hash(((const Account *)account)->what) ^
           g_direct_hash(((const Account *)account)->table);
}

static gboolean is_same_account(const void *a, const void *b)
{
    const Account *left = a, *right = b;
    return left->what == right->what && left->table == right->table;
}

Account *profile_account_for(Account wanted)
{
    Account *account = g_hash_table_lookup(accounts()->all, &wanted);
    if (!account)
        g_hash_table_add(accounts()->all, account = g_memdup2(&wanted, sizeof wanted));
    return account;
}

Account *profile_resume(Account *account)
{
    Account *before = shard->program.account;
    if (!vrt_profiling || account == before)
        return before;
    double now = bsp_now();
    if (before) {
        before->figures.seconds += now - accounts()->since;
        before->figures.messages += vrt_messages - accounts()->messages;
        before->figures.rows +=
            before->is_rule * (vrt_messages - accounts()->messages -
                               (shard->program.hop_messages - accounts()->hops));
    }
    accounts()->since = now;
    accounts()->messages = vrt_messages;
    accounts()->hops = shard->program.hop_messages;
    shard->program.account = account;
    return before;
}

Account *profile_begin(const char *work, const Table *table)
{
    if (!vrt_profiling)
        return NULL;
    return profile_resume(profile_account_for(
        (Account){work ? work : "starting and ending epochs", table, .is_rule = false}));
}

void vrt_profile_rule(const char *where, const VrtTable *head)
{
    if (shard->program.account->what != where ||
        shard->program.account->table != (const Table *)head)
        profile_resume(profile_account_for((Account){where, (const Table *)head, .is_rule = true}));
}

void profile_measure(const Table *table)
{
    if (vrt_profiling)
        accounts()->bytes[table->number] =
            MAX(accounts()->bytes[table->number], table_bytes(table));
}

void profile_start(void)
{
    accounts()->all =
        program_own(g_hash_table_new_full(hash_account, is_same_account, g_free, NULL),
                    (GDestroyNotify)g_hash_table_unref);
    accounts()->bytes = program_allocate(table_registry()->len * sizeof(size_t));
    vrt_profiling = true;
    profile_begin(NULL, NULL);
    for (guint i = 0; i < table_registry()->len; i++)
        profile_measure(table_registry()->pdata[i]);
}

void profile_stop(void)
{
    profile_resume(NULL);
    vrt_profiling = false;
}
