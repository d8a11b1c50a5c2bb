create type binding as enum ('hardback', 'paperback', 'audio');
create table publishers (id serial primary key, name text not null, city text, terms jsonb);
create table authors (
  id serial primary key, name varchar(60) not null, born date, country varchar(40),
  publisher_id int references publishers, active boolean not null default true);
create table books (
  id int generated always as identity primary key, author_id int not null references authors on delete cascade,
  title text not null, binding binding not null default 'paperback', price numeric(8, 2) check (price >= 0), published date);
create table visits (author_id int references authors, page text, seconds int);
create view shelf as select name, count(*)::int as books, sum(price) as worth from authors join books on author_id = authors.id group by name;

insert into publishers (name, city)
  select first || ' ' || second, (array['Leeds', 'Ghent', 'Porto', 'Turku'])[1 + length(first || second) % 4]
  from unnest(array['Heron', 'Lantern', 'Quarry', 'Saltmarsh']) first, unnest(array['Press', 'Books']) second;
insert into publishers (name) select 'Imprint ' || n from generate_series(1, 600) n;
insert into publishers (name) values ('Zephyr Editions');
insert into authors (name, born, country, publisher_id, active)
  select (array['Ada', 'Bram', 'Cleo', 'Dov', 'Edda', 'Finn', 'Greta'])[1 + n % 7] || ' ' ||
         (array['Alder', 'Birch', 'Cedar', 'Elm', 'Hazel', 'Juniper', 'Larch', 'Maple', 'Rowan', 'Sorrel', 'Willow'])[1 + n % 11],
         date '1950-03-01' + n * 211, (array['Belgium', 'Finland', 'Ireland', 'Portugal', 'Wales'])[1 + n % 5], 1 + n % 8, n % 6 < 5
  from generate_series(0, 76) n;
insert into books (author_id, title, binding, price, published)
  select 1 + n / 4, (array['The Salt', 'A Winter', 'The Glass', 'One Long', 'The Paper'])[1 + n % 5] || ' ' || (array['Road', 'Harbour', 'Orchard'])[1 + n % 3],
         (enum_range(null::binding))[1 + n % 3], 8.5 + n % 9 * 2.25, date '2001-05-04' + n * 23
  from generate_series(0, 299) n;
insert into visits select 1 + n % 77, '/page/' || n, n from generate_series(1, 2500) n;
update publishers set terms = '{"account": 9007199254740993, "days": 30}' where id = 1;
