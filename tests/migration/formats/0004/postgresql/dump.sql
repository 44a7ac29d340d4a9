CREATE TABLE public.actions (
    number integer NOT NULL,
    at timestamp with time zone NOT NULL,
    "user" text,
    token_id text,
    action text NOT NULL,
    study text,
    subject text NOT NULL,
    detail text NOT NULL
);


CREATE SEQUENCE public.actions_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.actions_number_seq OWNED BY public.actions.number;


CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


CREATE TABLE public.attempts (
    id text NOT NULL,
    evaluation_id text NOT NULL,
    worker_id text NOT NULL,
    state text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    lease_until timestamp with time zone NOT NULL,
    ended_at timestamp with time zone,
    outcome text,
    fault text,
    reason text NOT NULL,
    log text NOT NULL,
    seconds double precision,
    files_at timestamp with time zone
);


CREATE TABLE public.estimates (
    study_id text NOT NULL,
    step integer NOT NULL,
    evaluations integer NOT NULL,
    estimate json NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE public.evaluations (
    id text NOT NULL,
    study_id text NOT NULL,
    number integer NOT NULL,
    u json NOT NULL,
    inputs json NOT NULL,
    digest text NOT NULL,
    source text,
    state text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    outcome text,
    outputs json NOT NULL,
    reason text NOT NULL,
    finished_at timestamp with time zone,
    finish_order integer,
    place integer,
    crashes integer NOT NULL,
    deaths integer NOT NULL,
    presumed boolean NOT NULL,
    faulted_at timestamp with time zone,
    faulted_on text,
    publications integer NOT NULL,
    publish_at timestamp with time zone NOT NULL,
    mechanism text,
    timeout double precision,
    is_overdue boolean DEFAULT false NOT NULL
);


CREATE TABLE public.models (
    fingerprint text NOT NULL,
    name text NOT NULL,
    type text NOT NULL,
    files integer NOT NULL,
    size bigint NOT NULL,
    bundle json NOT NULL,
    published_at timestamp with time zone NOT NULL,
    publisher text
);


CREATE TABLE public.offers (
    worker_id text NOT NULL,
    model text NOT NULL,
    fingerprint text NOT NULL,
    seats integer,
    proven_at timestamp with time zone,
    outages integer NOT NULL,
    crashes integer NOT NULL,
    crashing_since timestamp with time zone,
    rest_until timestamp with time zone,
    last_words text NOT NULL,
    contents json,
    timeout double precision,
    is_open boolean DEFAULT true NOT NULL
);


CREATE TABLE public.parts (
    digest text NOT NULL,
    content bytea NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE public.run_files (
    attempt_id text NOT NULL,
    name text NOT NULL,
    size bigint NOT NULL,
    kept integer NOT NULL,
    content bytea NOT NULL,
    sent_at timestamp with time zone NOT NULL
);


CREATE TABLE public.studies (
    id text NOT NULL,
    key text,
    name text NOT NULL,
    definition json NOT NULL,
    model text NOT NULL,
    fingerprint text,
    budget integer NOT NULL,
    status text NOT NULL,
    message text,
    created_at timestamp with time zone NOT NULL,
    target_beta double precision,
    family text NOT NULL,
    fresh boolean NOT NULL,
    origin json,
    verification json,
    file text,
    news integer NOT NULL,
    news_seen integer NOT NULL,
    declined integer NOT NULL,
    ending boolean NOT NULL,
    steps integer NOT NULL,
    learner_state json,
    step_seconds double precision,
    run_seconds double precision,
    claimed_at timestamp with time zone,
    fence integer NOT NULL,
    lease_until timestamp with time zone,
    versions json,
    owner text,
    deleted_at timestamp with time zone,
    timeout double precision,
    proven_at timestamp with time zone,
    longest_run double precision,
    is_heavy boolean DEFAULT false NOT NULL
);


CREATE TABLE public.tokens (
    id text NOT NULL,
    digest text NOT NULL,
    role text NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    "user" text
);


CREATE TABLE public.workers (
    id text NOT NULL,
    host text NOT NULL,
    slots integer NOT NULL,
    stopping boolean NOT NULL,
    study_id text,
    created_at timestamp with time zone NOT NULL,
    seen_at timestamp with time zone NOT NULL,
    alive_until timestamp with time zone NOT NULL,
    revision integer DEFAULT 0 NOT NULL,
    declined json,
    files_wanted json
);


ALTER TABLE ONLY public.actions ALTER COLUMN number SET DEFAULT nextval('public.actions_number_seq'::regclass);


INSERT INTO public.actions VALUES (1, '2026-12-25 08:42:42.04015+09', NULL, NULL, 'created a token', NULL, '', 'engineer token 19cb71ad');
INSERT INTO public.actions VALUES (2, '2026-12-25 08:42:45.162293+09', NULL, NULL, 'created a token', NULL, '', 'worker token dd65e6d2');
INSERT INTO public.actions VALUES (3, '2026-12-25 08:42:55.141383+09', NULL, '19cb71ad4d2d4a10813d65add40d6fbb', 'submitted', '94b2ef4c9386483eafb8ab2de849114a', 'converged', '');
INSERT INTO public.actions VALUES (4, '2026-12-25 08:43:24.262416+09', NULL, '19cb71ad4d2d4a10813d65add40d6fbb', 'submitted', 'b9af10c0600444ab906fe87e172ea4c2', 'unfinished', '');


INSERT INTO public.alembic_version VALUES ('0004');


INSERT INTO public.attempts VALUES ('040895155ce3401993b760bd89f0e0e0', 'c04f7b59acee4a1b8dd7656cfbd5609e', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:02.266292+09', '2026-12-25 08:45:02.266292+09', '2026-12-25 08:43:02.401465+09', 'ok', NULL, '', '', 0.09624338100002205, NULL);
INSERT INTO public.attempts VALUES ('8ee7e2357f4e45bc93f6e630c5e7db4b', 'c5936d43066f481085d857781ee52f02', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:02.672719+09', '2026-12-25 08:45:02.672719+09', '2026-12-25 08:43:02.893569+09', NULL, 'crash', 'the solver exited with code 139: bad element 17: φ < 0', 'bad element 17: φ < 0
', 0.16193991799991636, '2026-12-25 08:43:02.976653+09');
INSERT INTO public.attempts VALUES ('d2ca83c61ff540788efa11fbf04f06b6', 'c5936d43066f481085d857781ee52f02', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:02.968784+09', '2026-12-25 08:45:02.968784+09', '2026-12-25 08:43:03.281722+09', 'ok', NULL, '', '', 0.2199337909996757, NULL);
INSERT INTO public.attempts VALUES ('89853db99ee442819beb6088e507b0d5', '450ec0e7112e45e5bf95e4ff3ef81051', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:03.536295+09', '2026-12-25 08:45:03.536295+09', '2026-12-25 08:43:03.77612+09', 'ok', NULL, '', '', 0.18815076200007752, NULL);
INSERT INTO public.attempts VALUES ('58858ca72bca40d0986bc9b598188fd7', 'cf57334940f44d0ba21e1921c78e264a', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:03.936389+09', '2026-12-25 08:45:03.936389+09', '2026-12-25 08:43:04.181119+09', 'non_converged', NULL, 'the solver''s residual grows', '', 0.18308883300005618, '2026-12-25 08:43:04.280552+09');
INSERT INTO public.attempts VALUES ('a55f3e937cc446149913b1ddf7aadeb1', 'b6a17be6ca5a4f27a61966f2e7413a24', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:04.361524+09', '2026-12-25 08:45:04.361524+09', '2026-12-25 08:43:04.640257+09', 'incompatible', NULL, 'collapse under own weight', '', 0.24627098200016917, '2026-12-25 08:43:04.748152+09');
INSERT INTO public.attempts VALUES ('179953d1f7044318ac190a94d2d5af9e', '511b65a0258744088934e222157e963e', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:04.85599+09', '2026-12-25 08:45:04.85599+09', '2026-12-25 08:43:05.165817+09', 'ok', NULL, '', '', 0.238788169000145, NULL);
INSERT INTO public.attempts VALUES ('08394d1be35d4daea0fc710e0bb50189', '353d10ead74b48458391c058f12fa894', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:05.353049+09', '2026-12-25 08:45:05.353049+09', '2026-12-25 08:43:05.588055+09', 'ok', NULL, '', '', 0.19675509600028818, NULL);
INSERT INTO public.attempts VALUES ('93cac0bcd9154cae9b42a48172d9b71b', '126847365c2a47f196a282f5bc4cad16', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:08.048496+09', '2026-12-25 08:45:08.048496+09', '2026-12-25 08:43:08.240352+09', 'incompatible', NULL, 'collapse under own weight', '', 0.13417308999987654, '2026-12-25 08:43:08.3329+09');
INSERT INTO public.attempts VALUES ('b45dc98de02b42219661a2f6ca597824', '9745f0d05459472db5dac30fcca82754', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:08.720162+09', '2026-12-25 08:45:08.720162+09', '2026-12-25 08:43:08.97325+09', 'incompatible', NULL, 'collapse under own weight', '', 0.20843471700027294, '2026-12-25 08:43:09.091949+09');
INSERT INTO public.attempts VALUES ('d00c26c411e440ca96fef1e67c91ac8b', 'dae529e108f24309bccf92fd97e0f4db', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:09.462352+09', '2026-12-25 08:45:09.462352+09', '2026-12-25 08:43:09.691449+09', 'incompatible', NULL, 'collapse under own weight', '', 0.19710134299975834, '2026-12-25 08:43:09.80129+09');
INSERT INTO public.attempts VALUES ('11da49355b9d4cad9b9bacb3032a01f5', 'bb15c31a34454989b07ef32521355dcf', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:10.220186+09', '2026-12-25 08:45:10.220186+09', '2026-12-25 08:43:10.45387+09', 'ok', NULL, '', '', 0.19953364799994233, NULL);
INSERT INTO public.attempts VALUES ('e89dcbbd0cd944ecaa34bf06eb8b0b0c', '3f72c41eca15469b96d563cf4cef27d3', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:11.124508+09', '2026-12-25 08:45:11.124508+09', '2026-12-25 08:43:11.401162+09', 'ok', NULL, '', '', 0.2209694009998202, NULL);
INSERT INTO public.attempts VALUES ('8993cbccabd74b4782f1daa329357679', '7c6c52989692486ca5c2d03fdc585dcf', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:11.940193+09', '2026-12-25 08:45:11.940193+09', '2026-12-25 08:43:12.167695+09', 'ok', NULL, '', '', 0.19843524199995954, NULL);
INSERT INTO public.attempts VALUES ('dfde94a04e9745d4be440a5253d486e9', 'e8468da0acbd486784d53976c6caa2ee', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:12.527715+09', '2026-12-25 08:45:12.527715+09', '2026-12-25 08:43:12.732263+09', 'ok', NULL, '', '', 0.1681183079999755, NULL);
INSERT INTO public.attempts VALUES ('bee8b2e0efc4411bb66a752f00b174fe', '0e1c4c8c4cf54508bef2219f3b46fbd7', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:13.438449+09', '2026-12-25 08:45:13.438449+09', '2026-12-25 08:43:13.632194+09', 'ok', NULL, '', '', 0.13212698899997122, NULL);
INSERT INTO public.attempts VALUES ('fe2d8d7f0c1d4fd69dad86886cbd2586', 'ec45367bd5b74ccaabe35f9dc15276ff', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:14.181196+09', '2026-12-25 08:45:14.181196+09', '2026-12-25 08:43:14.416455+09', 'ok', NULL, '', '', 0.19220306099987283, NULL);
INSERT INTO public.attempts VALUES ('3b5453b264074d939af91421e189a404', '5207d035330d41df8c69fd1279f060c0', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:14.988562+09', '2026-12-25 08:45:14.988562+09', '2026-12-25 08:43:15.224701+09', 'ok', NULL, '', '', 0.18848775300011766, NULL);
INSERT INTO public.attempts VALUES ('5532e9911d1641b482d6d8072ee40260', '522740c6053647cfa079838b415bdd1f', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:15.984351+09', '2026-12-25 08:45:15.984351+09', '2026-12-25 08:43:16.306343+09', 'ok', NULL, '', '', 0.28628273999993326, NULL);
INSERT INTO public.attempts VALUES ('050d2b46dd42407095faeeb8445fcaac', 'cc6e29dfc18d4fd2a1321e46aa82f860', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:16.996917+09', '2026-12-25 08:45:16.996917+09', '2026-12-25 08:43:17.240433+09', 'ok', NULL, '', '', 0.2029858329997296, NULL);
INSERT INTO public.attempts VALUES ('76f02fa4497c411e8a04d81e9268ae5d', 'c02ab5f1c04d482d92eb9fa7fbe10fd7', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:17.822436+09', '2026-12-25 08:45:17.822436+09', '2026-12-25 08:43:18.105091+09', 'incompatible', NULL, 'collapse under own weight', '', 0.23979344100007438, '2026-12-25 08:43:18.204539+09');
INSERT INTO public.attempts VALUES ('3d3a32e01deb4721bbbc50d19530b4ef', '565e8bb5941f45cfb805721307779e03', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:18.904658+09', '2026-12-25 08:45:18.904658+09', '2026-12-25 08:43:19.152288+09', 'incompatible', NULL, 'collapse under own weight', '', 0.2062668369999301, '2026-12-25 08:43:19.22709+09');
INSERT INTO public.attempts VALUES ('dd118b1b16ac46849d73f0c7a3306cc6', '841b340ca3e2453e87d27b3193b1d3f9', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:19.688543+09', '2026-12-25 08:45:19.688543+09', '2026-12-25 08:43:19.852304+09', 'ok', NULL, '', '', 0.12538630600010947, NULL);
INSERT INTO public.attempts VALUES ('0007c48d1afa43a986870ec678b79997', '79c7afb046264da68e492a11f07b8524', 'd8c9d4467b134e0b9014499859eccb06', 'reported', '2026-12-25 08:43:20.577472+09', '2026-12-25 08:45:20.577472+09', '2026-12-25 08:43:20.77637+09', 'ok', NULL, '', '', 0.1621295029999601, NULL);
INSERT INTO public.attempts VALUES ('b8a7a6e3515f4606a4b3479f04e82a83', '2286895ea82d4818b8659e0123edad7f', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:26.893135+09', '2026-12-25 08:45:26.893135+09', '2026-12-25 08:43:27.153466+09', 'ok', NULL, '', '', 0.22258422499999142, NULL);
INSERT INTO public.attempts VALUES ('0f43ee0f5028450ea29b261ebae1126b', 'a39ec767dced403081ee16083e7d80ed', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:27.308792+09', '2026-12-25 08:45:27.308792+09', '2026-12-25 08:43:27.568556+09', 'ok', NULL, '', '', 0.19251580599984663, NULL);
INSERT INTO public.attempts VALUES ('4c1f6ee847d143a797124b75a82f49da', '7ba97fb4c8ee4a18b1a198ea428e4a45', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:27.746864+09', '2026-12-25 08:45:27.746864+09', '2026-12-25 08:43:27.988913+09', 'ok', NULL, '', '', 0.19051416800039078, NULL);
INSERT INTO public.attempts VALUES ('3dfcbd0faa07414fbe3b9d8c9f4a530d', '924aa8f010384d91aeb413215115f2da', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:28.138199+09', '2026-12-25 08:45:28.138199+09', '2026-12-25 08:43:28.368349+09', 'ok', NULL, '', '', 0.18159564699999464, NULL);
INSERT INTO public.attempts VALUES ('21428f39492344609f14e51e8b3e8a56', 'b7be65256b334d1298fffcb81c6c1e94', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:28.503313+09', '2026-12-25 08:45:28.503313+09', '2026-12-25 08:43:28.800503+09', 'incompatible', NULL, 'collapse under own weight', '', 0.2623818420001953, '2026-12-25 08:43:28.908165+09');
INSERT INTO public.attempts VALUES ('174bae28ef5649d5a21c79090316208d', 'f766773774b8406699d185ce27ff3f04', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:28.969481+09', '2026-12-25 08:45:28.969481+09', '2026-12-25 08:43:29.196838+09', 'ok', NULL, '', '', 0.18829578400027458, NULL);
INSERT INTO public.attempts VALUES ('27bb60ca0d0b4134b5a5fac4e302773d', 'e66ac08a12d64fee9fa1b8eb0e887192', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:29.353176+09', '2026-12-25 08:45:29.353176+09', '2026-12-25 08:43:29.6291+09', 'ok', NULL, '', '', 0.21960651800009146, NULL);
INSERT INTO public.attempts VALUES ('a64a9151a83e4604a32fd2b8069e1db5', 'cc668f67ecb84229b4d3373dc7ad6ab0', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:30.756931+09', '2026-12-25 08:45:30.756931+09', '2026-12-25 08:43:31.048591+09', 'incompatible', NULL, 'collapse under own weight', '', 0.23802987900035077, '2026-12-25 08:43:31.168357+09');
INSERT INTO public.attempts VALUES ('5d5c61f99e7e46a5ae103371a28db8e0', 'f4f8f1f107604dc18082b417fb3ae34c', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:31.66097+09', '2026-12-25 08:45:31.66097+09', '2026-12-25 08:43:31.980232+09', 'incompatible', NULL, 'collapse under own weight', '', 0.2712745949997952, '2026-12-25 08:43:32.093857+09');
INSERT INTO public.attempts VALUES ('4292738c5ad140beb184cf6b16893dba', 'e2bd06ba2d6547d59f9801b410fe015e', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:32.507649+09', '2026-12-25 08:45:32.507649+09', '2026-12-25 08:43:32.748163+09', 'ok', NULL, '', '', 0.20638222400020823, NULL);
INSERT INTO public.attempts VALUES ('82754da96ddf41788cdbe2deabea2458', 'd6326890bd35466eadd69029ae468954', '352e55f404f74682a9de86f9e8a9be52', 'reported', '2026-12-25 08:43:33.264589+09', '2026-12-25 08:45:33.264589+09', '2026-12-25 08:43:33.420919+09', 'ok', NULL, '', '', 0.12678390299970488, NULL);
INSERT INTO public.attempts VALUES ('a013935a217a47138c9fc5ea02dbe9bb', '7163413d5cf344f19436350fcc39df07', '352e55f404f74682a9de86f9e8a9be52', 'running', '2026-12-25 08:43:34.004344+09', '2026-12-25 08:45:34.004344+09', NULL, NULL, NULL, '', '', NULL, NULL);


INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:02.209299+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:02.575934+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:03.484361+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:03.881002+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:04.306077+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:04.785657+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:05.297256+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 8, 7, '{"pf": 0.002653788447102369, "pf_interval": [0.00013030037117390048, 0.003835306262241486], "beta": 2.78774826535644, "beta_interval": [2.6662346848917773, 3.651610679967194], "pf_imputed": 0.002811443203664637, "p_incompatible": 0.005361664545361104, "p_incompatible_interval": [0.000321974331534183, 0.41152506627401164], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The inputs for which the solver does not converge have a probability of about 0.0006, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:07.995979+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 9, 8, '{"pf": 0.0018914564512365465, "pf_interval": [0.0001546887576528136, 0.002845141655434376], "beta": 2.895718734798063, "beta_interval": [2.7651144161509387, 3.6073187440707195], "pf_imputed": 0.0028342005283469975, "p_incompatible": 0.00517345700844163, "p_incompatible_interval": [0.0, 0.33383603492126956], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 34% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0008, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:08.6812+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 10, 9, '{"pf": 0.0013979834846232996, "pf_interval": [0.0004284634381824008, 0.002621466647677391], "beta": 2.9893226641450514, "beta_interval": [2.7917161120565392, 3.3337206046252725], "pf_imputed": 0.0027872689477178646, "p_incompatible": 0.009760393234828869, "p_incompatible_interval": [0.0, 0.32322741075542016], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 50% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0007, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:09.42438+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 11, 10, '{"pf": 0.001086747503961294, "pf_interval": [0.0006412130919159186, 0.0017948754877299882], "beta": 3.0654406627257993, "beta_interval": [2.912128350561079, 3.219883685945629], "pf_imputed": 0.0026743659022336543, "p_incompatible": 0.009921477475490357, "p_incompatible_interval": [0.0009628020072057535, 0.405788886877974], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 60% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:10.172633+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 18, 17, '{"pf": 0.001296438398020942, "pf_interval": [0.001117275724723196, 0.0019352299932360471], "beta": 3.0122865886407144, "beta_interval": [2.8885309002422628, 3.0571463525866367], "pf_imputed": 0.0027942004661398257, "p_incompatible": 0.013096720272489773, "p_incompatible_interval": [0.000903202028888449, 0.07928583871837483], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:15.931801+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 21, 20, '{"pf": 0.0013258584877245767, "pf_interval": [0.0011437176492367547, 0.0016672364610636032], "beta": 3.005468916490612, "beta_interval": [2.9350934092721763, 3.050128427336933], "pf_imputed": 0.0027946966269829505, "p_incompatible": 0.006312901587355599, "p_incompatible_interval": [0.001395959782280493, 0.03513539966900391], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:18.842273+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 22, 21, '{"pf": 0.0013101543715554544, "pf_interval": [0.001133983193567234, 0.0015716095647342495], "beta": 3.00909070381688, "beta_interval": [2.9533730003805876, 3.052694582626857], "pf_imputed": 0.0028306189412965156, "p_incompatible": 0.006118187485779811, "p_incompatible_interval": [0.001983135824497418, 0.02626536682755812], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:19.636707+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 9, 8, '{"pf": 0.0018313774239657361, "pf_interval": [0.0002628490066002238, 0.0027765563079286235], "beta": 2.9058341903103604, "beta_interval": [2.7730644224393948, 3.4673085813744584], "pf_imputed": 0.002733850476492183, "p_incompatible": 0.005844831840350386, "p_incompatible_interval": [0.0, 0.1938007088984623], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 33% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:31.60898+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 12, 11, '{"pf": 0.001586095294980663, "pf_interval": [0.001080825521084833, 0.0021523074130851117], "beta": 2.950539909853686, "beta_interval": [2.8549312338665653, 3.0670743198883383], "pf_imputed": 0.0028207233521784004, "p_incompatible": 0.005486041814467248, "p_incompatible_interval": [0.0010838102581143736, 0.14237083813111723], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 44% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:33.955942+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 12, 11, '{"pf": 0.0012157873308809462, "pf_interval": [0.0008170910935446739, 0.002690344570869332], "beta": 3.031728918465115, "beta_interval": [2.783312870237359, 3.149735717623733], "pf_imputed": 0.002724760076356526, "p_incompatible": 0.035752250430971806, "p_incompatible_interval": [0.0011601705696681803, 0.5978974612972022], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 57% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0006, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:11.065062+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 19, 18, '{"pf": 0.0013341662422937436, "pf_interval": [0.0011422181916836516, 0.0017445283751370741], "beta": 3.0035687564206257, "beta_interval": [2.921003707823451, 3.050522401155729], "pf_imputed": 0.0028026656546051056, "p_incompatible": 0.012020619630795301, "p_incompatible_interval": [0.0009672394576455406, 0.06717379499487978], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:16.946773+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 20, 19, '{"pf": 0.0013783916101759957, "pf_interval": [0.0011630403293692879, 0.001933589694277769], "beta": 2.9936318982095798, "beta_interval": [2.8887975690741645, 3.045093393869158], "pf_imputed": 0.0027869293161746703, "p_incompatible": 0.005477991908202896, "p_incompatible_interval": [0.000850752754166133, 0.047022333787985635], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 51% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:17.771924+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:24.384+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:28.46476+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 10, 9, '{"pf": 0.001495453865897264, "pf_interval": [0.00032492318668435094, 0.0024880725447423927], "beta": 2.9686708590359037, "beta_interval": [2.8085739598303667, 3.4099086690064935], "pf_imputed": 0.002940049967707562, "p_incompatible": 0.009292909825990046, "p_incompatible_interval": [0.0007865636282521542, 0.23815437372395004], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 50% of the failure probability: pf would be 0.0029 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:32.464526+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 11, 10, '{"pf": 0.0015329040345351819, "pf_interval": [0.0009737756159811237, 0.0021705924748213453], "beta": 2.9610614062358676, "beta_interval": [2.852243372676734, 3.0981160878407845], "pf_imputed": 0.002646059898208801, "p_incompatible": 0.007556320229876705, "p_incompatible_interval": [0.00042987181436074715, 0.19589575366820144], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 43% of the failure probability: pf would be 0.0026 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:33.22846+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 13, 12, '{"pf": 0.0013437391372197697, "pf_interval": [0.0009497164826092748, 0.0029280988999235993], "beta": 3.0013925951560743, "beta_interval": [2.7557263007544943, 3.105522302005848], "pf_imputed": 0.00288933078427548, "p_incompatible": 0.03771089147084947, "p_incompatible_interval": [0.00017992526668226508, 0.5651620234970832], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 55% of the failure probability: pf would be 0.0029 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0007, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:11.868394+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 14, 13, '{"pf": 0.0012204031488735284, "pf_interval": [0.0008784722706147211, 0.002128943045851986], "beta": 3.0305848075175197, "beta_interval": [2.8583960353084263, 3.1285109671935327], "pf_imputed": 0.0026946956780085716, "p_incompatible": 0.02447825718610372, "p_incompatible_interval": [0.0020181690526259286, 0.3693331083988021], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 56% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:12.502686+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 16, 15, '{"pf": 0.0012871165383931513, "pf_interval": [0.0011109851949351547, 0.0017649725661525216], "beta": 3.014476317374227, "beta_interval": [2.917371986432484, 3.0588383100168635], "pf_imputed": 0.00277755120913014, "p_incompatible": 0.01376763491274785, "p_incompatible_interval": [0.0, 0.11583007601838217], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:14.14431+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 17, 16, '{"pf": 0.0012915277605064692, "pf_interval": [0.001105232651383794, 0.0018115916660733319], "beta": 3.0134383088382632, "beta_interval": [2.909231608648038, 3.0603932686063517], "pf_imputed": 0.0027647430320533574, "p_incompatible": 0.012226563339577366, "p_incompatible_interval": [0.0017590342994429407, 0.07544106157480528], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0004, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:14.945504+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 24, 23, '{"pf": 0.0013120330706306062, "pf_interval": [0.0011914194414362168, 0.0015637503347138515], "beta": 3.0086553424301603, "beta_interval": [2.9549200691095785, 3.0378356303991243], "pf_imputed": 0.0027693993886899935, "p_incompatible": 0.005794684516054456, "p_incompatible_interval": [0.0019099136391389404, 0.022360199903976984], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [{"values": {"strength": 6.53846153839798, "load": 6.538461538397171}, "influence": {"strength": 0.832050294353256, "load": -0.5547001962021109}, "beta": 2.773500981125697, "share": 1.000000000000001, "characteristic": {}, "partial_factors": {}}], "modes": [{"share": 1.000000000000001, "design_point": {"values": {"strength": 6.53846153839798, "load": 6.538461538397171}, "influence": {"strength": 0.832050294353256, "load": -0.5547001962021109}, "beta": 2.773500981125697, "share": 1.000000000000001, "characteristic": {}, "partial_factors": {}}, "evaluations": 16, "mechanism": "bending"}], "scenarios": [], "more_tests": [], "search": {"remaining": 0.021744444444444445, "probes": 4, "statement": "The runs rule out 97.8% of the unseen failure modes that were tried, each in any direction and large enough to change pf by 20%, but they do not rule out the rest, or one that fails only in a small pocket."}, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": "accuracy_reached", "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:22.624936+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:27.688882+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 15, 14, '{"pf": 0.001291353217250304, "pf_interval": [0.0010951926130409672, 0.0017235535632467987], "beta": 3.013479319122188, "beta_interval": [2.924770166069385, 3.0631250287037264], "pf_imputed": 0.002736040169013649, "p_incompatible": 0.012988396135193776, "p_incompatible_interval": [0.0, 0.12719982428769866], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:13.384896+09');
INSERT INTO public.estimates VALUES ('94b2ef4c9386483eafb8ab2de849114a', 23, 22, '{"pf": 0.001290896544382292, "pf_interval": [0.001129508739920225, 0.001539859489168414], "beta": 3.0135866419175645, "beta_interval": [2.9596668354603057, 3.0538808954501295], "pf_imputed": 0.00277234481916497, "p_incompatible": 0.0060703518451215984, "p_incompatible_interval": [0.0016548510103867114, 0.021282913040490813], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:20.504771+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:27.254128+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:28.924041+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 8, 7, '{"pf": 0.002611866580051622, "pf_interval": [3.933209923691395e-05, 0.0036767349663695374], "beta": 2.7929031362727126, "beta_interval": [2.6803978721497317, 3.9484336903956967], "pf_imputed": 0.0028169118904454275, "p_incompatible": 0.0044502189525981155, "p_incompatible_interval": [6.522791355540311e-05, 0.3572535604314317], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:30.700825+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:28.088952+09');
INSERT INTO public.estimates VALUES ('b9af10c0600444ab906fe87e172ea4c2', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 08:43:29.291926+09');


INSERT INTO public.evaluations VALUES ('c04f7b59acee4a1b8dd7656cfbd5609e', '94b2ef4c9386483eafb8ab2de849114a', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-25 08:43:02.209299+09', 'ok', '{"margin": 5.0}', '', '2026-12-25 08:43:02.401465+09', 2, 2, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:03.282496+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('511b65a0258744088934e222157e963e', '94b2ef4c9386483eafb8ab2de849114a', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-25 08:43:04.785657+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-25 08:43:05.165817+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:05.829239+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('c5936d43066f481085d857781ee52f02', '94b2ef4c9386483eafb8ab2de849114a', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-25 08:43:02.575934+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-25 08:43:03.281722+09', 3, 3, 1, 0, false, '2026-12-25 08:43:02.893569+09', 'd8c9d4467b134e0b9014499859eccb06', 1, '2026-12-25 08:43:04.009765+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('450ec0e7112e45e5bf95e4ff3ef81051', '94b2ef4c9386483eafb8ab2de849114a', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-25 08:43:03.484361+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-25 08:43:03.77612+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:04.524982+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('dae529e108f24309bccf92fd97e0f4db', '94b2ef4c9386483eafb8ab2de849114a', 10, '[-2.506131225363655, 1.792195095476649]', '{"strength": 6.240803161954517, "load": 6.792195095476649}', '9cd5ccfc5b6e35f5a7bcdf87a16eb1a3', NULL, 'finished', '2026-12-25 08:43:09.42438+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:09.691449+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:10.452945+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('cf57334940f44d0ba21e1921c78e264a', '94b2ef4c9386483eafb8ab2de849114a', 4, '[3.3684346732821546, -2.9838980967570836]', '{"strength": 15.052652009923232, "load": 2.016101903242916}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-25 08:43:03.881002+09', 'non_converged', '{}', 'the solver''s residual grows', '2026-12-25 08:43:04.181119+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:04.921204+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('b6a17be6ca5a4f27a61966f2e7413a24', '94b2ef4c9386483eafb8ab2de849114a', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-25 08:43:04.306077+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:04.640257+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:05.344774+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('353d10ead74b48458391c058f12fa894', '94b2ef4c9386483eafb8ab2de849114a', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-25 08:43:05.297256+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-25 08:43:05.588055+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:06.334968+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('126847365c2a47f196a282f5bc4cad16', '94b2ef4c9386483eafb8ab2de849114a', 8, '[-3.353710912133931, 1.1065258541986875]', '{"strength": 4.969433631799104, "load": 6.106525854198687}', 'e9d7cf485217ea8f6c0f494e7177d803', NULL, 'finished', '2026-12-25 08:43:07.995979+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:08.240352+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:09.037606+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('7c6c52989692486ca5c2d03fdc585dcf', '94b2ef4c9386483eafb8ab2de849114a', 13, '[-1.0414349392609021, -0.1441955164002805]', '{"strength": 8.437847591108646, "load": 4.855804483599719}', 'ee73ad50e2ad3b2e2d7cd7491ccd8432', NULL, 'finished', '2026-12-25 08:43:11.868394+09', 'ok', '{"margin": 3.5820431075089267}', '', '2026-12-25 08:43:12.167695+09', 14, 14, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:12.928881+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('9745f0d05459472db5dac30fcca82754', '94b2ef4c9386483eafb8ab2de849114a', 9, '[-2.738194681507944, 1.4988659282366938]', '{"strength": 5.892707977738084, "load": 6.498865928236694}', '428c09ea058b25da2592c6b754c408d2', NULL, 'finished', '2026-12-25 08:43:08.6812+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:08.97325+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:09.716524+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('bb15c31a34454989b07ef32521355dcf', '94b2ef4c9386483eafb8ab2de849114a', 11, '[-2.4125633764732943, 2.1373827300075603]', '{"strength": 6.381154935290058, "load": 7.137382730007561}', '2888f9f7288bc8c6d982e1d7132b40ee', NULL, 'finished', '2026-12-25 08:43:10.172633+09', 'ok', '{"margin": -0.7562277947175025}', '', '2026-12-25 08:43:10.45387+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:11.212647+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('3f72c41eca15469b96d563cf4cef27d3', '94b2ef4c9386483eafb8ab2de849114a', 12, '[-2.484104354116298, 1.9601267487838536]', '{"strength": 6.273843468825552, "load": 6.960126748783853}', '7aab23c27d0c1e24599d5b827ffe839c', NULL, 'finished', '2026-12-25 08:43:11.065062+09', 'ok', '{"margin": -0.6862832799583014}', '', '2026-12-25 08:43:11.401162+09', 13, 13, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:12.100247+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('e8468da0acbd486784d53976c6caa2ee', '94b2ef4c9386483eafb8ab2de849114a', 14, '[-2.382642784813253, 1.6100809810132293]', '{"strength": 6.42603582278012, "load": 6.61008098101323}', 'f32818237dee10837742dd1c9c41c007', NULL, 'finished', '2026-12-25 08:43:12.502686+09', 'ok', '{"margin": -0.18404515823310952}', '', '2026-12-25 08:43:12.732263+09', 15, 15, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:13.525784+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('5207d035330d41df8c69fd1279f060c0', '94b2ef4c9386483eafb8ab2de849114a', 17, '[2.499238108301316, -1.802305992857455]', '{"strength": 13.748857162451975, "load": 3.197694007142545}', '51b9e23fa7f71af20c7ad5ccd0eba1be', NULL, 'finished', '2026-12-25 08:43:14.945504+09', 'ok', '{"margin": 10.55116315530943}', '', '2026-12-25 08:43:15.224701+09', 18, 18, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:15.981475+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('0e1c4c8c4cf54508bef2219f3b46fbd7', '94b2ef4c9386483eafb8ab2de849114a', 15, '[-0.24248857014129022, 4.172028608898105]', '{"strength": 9.636267144788064, "load": 9.172028608898106}', '5ac1b0c24ed84c726f6473a8317c97c6', NULL, 'finished', '2026-12-25 08:43:13.384896+09', 'ok', '{"margin": 0.4642385358899581}', '', '2026-12-25 08:43:13.632194+09', 16, 16, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:14.425021+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('ec45367bd5b74ccaabe35f9dc15276ff', '94b2ef4c9386483eafb8ab2de849114a', 16, '[-0.6745580325581424, -4.1729107064897155]', '{"strength": 8.988162951162787, "load": 0.8270892935102836}', '6f5b0a6667bb8e0318f6f640f81c7fd4', NULL, 'finished', '2026-12-25 08:43:14.14431+09', 'ok', '{"margin": 8.161073657652503}', '', '2026-12-25 08:43:14.416455+09', 17, 17, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:15.172701+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('522740c6053647cfa079838b415bdd1f', '94b2ef4c9386483eafb8ab2de849114a', 18, '[2.604235219639622, -2.0956744230265705]', '{"strength": 13.906352829459435, "load": 2.9043255769734295}', '03c93e31ab63020938d326a35ed911f1', NULL, 'finished', '2026-12-25 08:43:15.931801+09', 'ok', '{"margin": 11.002027252486005}', '', '2026-12-25 08:43:16.306343+09', 19, 19, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:16.964636+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('cc6e29dfc18d4fd2a1321e46aa82f860', '94b2ef4c9386483eafb8ab2de849114a', 19, '[-2.4675887946783726, 1.3476661120029598]', '{"strength": 6.298616807982441, "load": 6.34766611200296}', 'b164f1f8e58da638967863d9f074d206', NULL, 'finished', '2026-12-25 08:43:16.946773+09', 'ok', '{"margin": -0.0490493040205191}', '', '2026-12-25 08:43:17.240433+09', 20, 20, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:17.977623+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('c02ab5f1c04d482d92eb9fa7fbe10fd7', '94b2ef4c9386483eafb8ab2de849114a', 20, '[-2.631929760962812, 1.0576363618001872]', '{"strength": 6.0521053585557825, "load": 6.057636361800187}', '581e2d20bb84dee29c76265f215c70d6', NULL, 'finished', '2026-12-25 08:43:17.771924+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:18.105091+09', 21, 21, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:18.804937+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('565e8bb5941f45cfb805721307779e03', '94b2ef4c9386483eafb8ab2de849114a', 21, '[-2.6148639462155843, 2.4157829202558223]', '{"strength": 6.077704080676623, "load": 7.415782920255823}', 'ff7af516b9fe1c9b452126891296b985', NULL, 'finished', '2026-12-25 08:43:18.842273+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:19.152288+09', 22, 22, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:19.891097+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('841b340ca3e2453e87d27b3193b1d3f9', '94b2ef4c9386483eafb8ab2de849114a', 22, '[-1.3628760237384359, 3.056707566811922]', '{"strength": 7.955685964392346, "load": 8.056707566811923}', 'e07913b3c4009c162d7080dad07da562', NULL, 'finished', '2026-12-25 08:43:19.636707+09', 'ok', '{"margin": -0.1010216024195767}', '', '2026-12-25 08:43:19.852304+09', 23, 23, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:20.669193+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('79c7afb046264da68e492a11f07b8524', '94b2ef4c9386483eafb8ab2de849114a', 23, '[-1.739013093137997, 2.4876836298851908]', '{"strength": 7.391480360293004, "load": 7.487683629885192}', '1180514ce58a6e364945cf4a21bdc0eb', NULL, 'finished', '2026-12-25 08:43:20.504771+09', 'ok', '{"margin": -0.09620326959218772}', '', '2026-12-25 08:43:20.77637+09', 24, 24, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:21.560559+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('2286895ea82d4818b8659e0123edad7f', 'b9af10c0600444ab906fe87e172ea4c2', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-25 08:43:24.384+09', 'ok', '{"margin": 5.0}', '', '2026-12-25 08:43:27.153466+09', 2, 2, 0, 0, false, NULL, NULL, 0, '2026-12-25 08:43:24.384+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('b7be65256b334d1298fffcb81c6c1e94', 'b9af10c0600444ab906fe87e172ea4c2', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-25 08:43:28.46476+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:28.800503+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:29.49198+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('f766773774b8406699d185ce27ff3f04', 'b9af10c0600444ab906fe87e172ea4c2', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-25 08:43:28.924041+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-25 08:43:29.196838+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:29.956316+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('e2bd06ba2d6547d59f9801b410fe015e', 'b9af10c0600444ab906fe87e172ea4c2', 10, '[-2.484127531366816, 1.7290149932845718]', '{"strength": 6.273808702949776, "load": 6.729014993284572}', 'ff4e4ce3c6ab8f39b9c60e11f6725be1', NULL, 'finished', '2026-12-25 08:43:32.464526+09', 'ok', '{"margin": -0.45520629033479576}', '', '2026-12-25 08:43:32.748163+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:33.493322+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('d6326890bd35466eadd69029ae468954', 'b9af10c0600444ab906fe87e172ea4c2', 11, '[-0.1732907893758171, 4.309675064827242]', '{"strength": 9.740063815936274, "load": 9.309675064827243}', 'b5616d242cc3388c5a02beaa7cae1b5d', NULL, 'finished', '2026-12-25 08:43:33.22846+09', 'ok', '{"margin": 0.43038875110903163}', '', '2026-12-25 08:43:33.420919+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:34.253569+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('a39ec767dced403081ee16083e7d80ed', 'b9af10c0600444ab906fe87e172ea4c2', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-25 08:43:27.254128+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-25 08:43:27.568556+09', 3, 3, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:28.292904+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('7ba97fb4c8ee4a18b1a198ea428e4a45', 'b9af10c0600444ab906fe87e172ea4c2', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-25 08:43:27.688882+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-25 08:43:27.988913+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:28.728452+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('924aa8f010384d91aeb413215115f2da', 'b9af10c0600444ab906fe87e172ea4c2', 4, '[3.3684346732821546, -2.9838980967570836]', '{"strength": 15.052652009923232, "load": 2.016101903242916}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-25 08:43:28.088952+09', 'ok', '{"margin": 13.036550106680316}', '', '2026-12-25 08:43:28.368349+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:29.12192+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('f4f8f1f107604dc18082b417fb3ae34c', 'b9af10c0600444ab906fe87e172ea4c2', 9, '[-2.76193864735674, 1.5164945778087424]', '{"strength": 5.85709202896489, "load": 6.516494577808742}', 'd7f49057e3f3f29cc99e96e6036fc002', NULL, 'finished', '2026-12-25 08:43:31.60898+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:31.980232+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:32.642854+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('7163413d5cf344f19436350fcc39df07', 'b9af10c0600444ab906fe87e172ea4c2', 12, '[-1.9330873988828399, -3.487563991787921]', '{"strength": 7.100368901675741, "load": 1.5124360082120787}', 'fe84fa7c370ab66c9b9064c8baa1fff1', NULL, 'running', '2026-12-25 08:43:33.955942+09', NULL, '{}', '', NULL, NULL, NULL, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:34.988615+09', NULL, NULL, false);
INSERT INTO public.evaluations VALUES ('e66ac08a12d64fee9fa1b8eb0e887192', 'b9af10c0600444ab906fe87e172ea4c2', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-25 08:43:29.291926+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-25 08:43:29.6291+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:30.337253+09', 'bending', NULL, false);
INSERT INTO public.evaluations VALUES ('cc668f67ecb84229b4d3373dc7ad6ab0', 'b9af10c0600444ab906fe87e172ea4c2', 8, '[-3.2933640345249295, 0.9881475914228285]', '{"strength": 5.0599539482126055, "load": 5.988147591422829}', '21e02342ddfa9408aa07f1ab28d5c9b2', NULL, 'finished', '2026-12-25 08:43:30.700825+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 08:43:31.048591+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-25 08:43:31.742968+09', NULL, NULL, false);


INSERT INTO public.offers VALUES ('d8c9d4467b134e0b9014499859eccb06', 'beam', '1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8', NULL, '2026-12-25 08:43:20.577472+09', 0, 0, NULL, NULL, '', '{"type": "python", "files": {"model.py": "25f316781c7adc47b5bb108a205c295a7eb1d953d3d9d533fbfef4f2d72d045f"}, "formulas": {}, "unlisted": 0}', 0, true);
INSERT INTO public.offers VALUES ('352e55f404f74682a9de86f9e8a9be52', 'beam', 'd79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c', NULL, '2026-12-25 08:43:33.264589+09', 0, 0, NULL, NULL, '', '{"type": "python", "files": {"model.py": "259241ca36c28c2f224fb9fd60ee36e5cbeae0ab5c22298cd25c386e3972ddf8"}, "formulas": {}, "unlisted": 0}', 0, true);


INSERT INTO public.run_files VALUES ('8ee7e2357f4e45bc93f6e630c5e7db4b', 'betaline.log', 23, 23, '\x62616420656c656d656e742031373a20cf86203c20300a', '2026-12-25 08:43:02.976653+09');
INSERT INTO public.run_files VALUES ('58858ca72bca40d0986bc9b598188fd7', 'betaline-outputs.json', 68, 68, '\x7b22737461747573223a20226e6f6e5f636f6e766572676564222c2022726561736f6e223a202274686520736f6c766572277320726573696475616c2067726f7773227d', '2026-12-25 08:43:04.236828+09');
INSERT INTO public.run_files VALUES ('58858ca72bca40d0986bc9b598188fd7', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:04.280552+09');
INSERT INTO public.run_files VALUES ('a55f3e937cc446149913b1ddf7aadeb1', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:04.685149+09');
INSERT INTO public.run_files VALUES ('a55f3e937cc446149913b1ddf7aadeb1', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:04.748152+09');
INSERT INTO public.run_files VALUES ('93cac0bcd9154cae9b42a48172d9b71b', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:08.283651+09');
INSERT INTO public.run_files VALUES ('93cac0bcd9154cae9b42a48172d9b71b', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:08.3329+09');
INSERT INTO public.run_files VALUES ('b45dc98de02b42219661a2f6ca597824', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:09.04395+09');
INSERT INTO public.run_files VALUES ('b45dc98de02b42219661a2f6ca597824', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:09.091949+09');
INSERT INTO public.run_files VALUES ('d00c26c411e440ca96fef1e67c91ac8b', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:09.72605+09');
INSERT INTO public.run_files VALUES ('d00c26c411e440ca96fef1e67c91ac8b', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:09.80129+09');
INSERT INTO public.run_files VALUES ('76f02fa4497c411e8a04d81e9268ae5d', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:18.149287+09');
INSERT INTO public.run_files VALUES ('76f02fa4497c411e8a04d81e9268ae5d', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:18.204539+09');
INSERT INTO public.run_files VALUES ('3d3a32e01deb4721bbbc50d19530b4ef', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:19.186788+09');
INSERT INTO public.run_files VALUES ('3d3a32e01deb4721bbbc50d19530b4ef', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:19.22709+09');
INSERT INTO public.run_files VALUES ('21428f39492344609f14e51e8b3e8a56', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:28.858777+09');
INSERT INTO public.run_files VALUES ('21428f39492344609f14e51e8b3e8a56', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:28.908165+09');
INSERT INTO public.run_files VALUES ('a64a9151a83e4604a32fd2b8069e1db5', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:31.097891+09');
INSERT INTO public.run_files VALUES ('a64a9151a83e4604a32fd2b8069e1db5', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:31.168357+09');
INSERT INTO public.run_files VALUES ('5d5c61f99e7e46a5ae103371a28db8e0', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 08:43:32.028875+09');
INSERT INTO public.run_files VALUES ('5d5c61f99e7e46a5ae103371a28db8e0', 'betaline.log', 0, 0, '\x', '2026-12-25 08:43:32.093857+09');


INSERT INTO public.studies VALUES ('b9af10c0600444ab906fe87e172ea4c2', '4cbbfee190a8443da7200da81a87f676', 'unfinished', '{"name": "unfinished", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "d79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.1, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', 'd79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c', 500, 'running', NULL, '2026-12-25 08:43:24.262416+09', NULL, 'b9af10c0600444ab906fe87e172ea4c2', false, NULL, NULL, NULL, 12, 12, 0, false, 12, '{"steps": 12, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.8426483344721944, 0.1855543578733625, -11.845672820565568, 4.212710980397847, 4.351864389597647], "behind": 0.0, "fitted": 8}, "difference/normal/matern_52": {"theta": [-5.364323609327797, 0.18827630808149065, -11.818910122833456, 4.4043270262734495, 4.544210895630415], "behind": 1.4861776988550233, "fitted": 8}, "difference/normal/matern_32": {"theta": [-6.81059781723758, 0.19500895747862534, -11.757631432769333, 4.187822898662268, 4.313255071469797], "behind": 3.7082014365999854, "fitted": 8}}, "errors": [-2.807871774515632e-06, 5.745057368188866e-07], "alarms": [], "seen": 8, "log_evidence": 34.87694526487925, "modes": {"keys": [0.0, 7.721527194606818, -6.533599933898076, -0.40457710926793383, 6.803901876838101, 0.26971807284528887, -0.5183450301061079, 7.219505991823857], "chains": [{"labels": [0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.0009547625586122829, 0.0004850463256343453, 0.0003711662716119817, 0.009185814379238886, 3.032650960052178, 0.04359436704518911]], "divergences": [1.3995728019060636], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 7, "log_evidence": -3.0770541386204124, "has_jump": false}, {"labels": [0, 0, 0, 0, 0, 0, 0, 0], "grades": [[6, 5]], "sizes": [[0.0011705729979515254, 0.0005302792532127095, 0.0014535053227847346, 0.0025611572939116607, 1.8255279323206965, 0.042514622013873044]], "divergences": [1.4091664646957958], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 7, "log_evidence": -5.523020283934023, "has_jump": false}, {"labels": [0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.003954432871211302, 0.000528241523057071, 0.002363545139133033, 0.09761273640511953, 4.0017055545651115, 0.06502562479674293]], "divergences": [1.39890848832128], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 5, "log_evidence": -7.198276992449826, "has_jump": false}, {"labels": [0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.010916045738986564, 0.0006752863335390759, 0.00196489007015292, 0.00713666735890188, 1.5730413095499134, 0.02668908440653118]], "divergences": [1.3992363329711472], "space": "physical", "power": 1.0, "factors": [], "orientation": -1.0, "age": 6, "log_evidence": -7.81269224255329, "has_jump": false}], "trusted": []}, "mode_errors": [-0.0011289825950148466, -0.0011654624120917808], "advantage": -29.602491137862277}], "centres": [[-1.2478261726739623, -1.0061017743511882], [-1.9777999858359134, 2.4011341586947723], [-1.563112975585371, 3.2369247717461223], [-2.9044058201415397, 0.8850712673407278], [0.4894374607504757, -0.9884372567097679], [-0.14442212538096988, 0.18621565880636592], [-2.557988234694167, 2.4634902571973547], [1.0014036837034492, 1.5066525133257178], [-2.5503938731148073, 1.3691686140316608], [-3.5359576132194546, 0.3876218799359272], [-2.7733271553569687, 1.7202802714136094], [-2.35106068620911, 1.8928390940913664]], "challenges": {"pf": 0.0015329040345351819, "reach": 4.30081678906227, "probes": [[-0.1732907893758171, 4.309675064827242], [-1.9330873988828399, -3.487563991787921]], "checks": [], "leads": [], "all_probes": [[-0.1732907893758171, 4.309675064827242], [-1.9330873988828399, -3.487563991787921]], "extra": 0, "remaining": 0.06112916666666668, "goal": 0.03, "steepest": null, "modes": 1, "is_over": false, "least": 0.0, "setting": []}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}, "is_far": false, "others": [], "design": [], "is_feasible": false, "trials": []}', 0.5074150149998786, 0.204638901954995, '2026-12-25 08:43:34.004344+09', 24, NULL, '{"Betaline 0.1.0, NumPy 2.4.6, SciPy 1.17.1, Python 3.11.7": 1}', NULL, NULL, NULL, '2026-12-25 08:43:33.264589+09', 0.2712745949997952, false);
INSERT INTO public.studies VALUES ('94b2ef4c9386483eafb8ab2de849114a', '09090fef3b22491693b7881c5e4368cb', 'converged', '{"name": "converged", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.2, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8', 500, 'converged', NULL, '2026-12-25 08:42:55.141383+09', NULL, '94b2ef4c9386483eafb8ab2de849114a', false, NULL, NULL, NULL, 24, 24, 1, true, 24, '{"steps": 24, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-5.061995554154473, 0.0792871385690086, -12.363199385765608, 4.23973962769373, 4.404100145860952], "behind": 0.0, "fitted": 16}, "difference/normal/matern_52": {"theta": [-5.550196344711757, 0.09005470090669143, -12.371842234305532, 4.443840821351185, 4.615295895607131], "behind": 1.5195432129653454, "fitted": 16}, "difference/normal/matern_32": {"theta": [-7.135226465185231, 0.09468696921402375, -12.371842234305532, 4.241114513368034, 4.400402266428589], "behind": 3.9563466343725224, "fitted": 16}}, "errors": [7.532596716067292e-06, 6.061530894693272e-06, -2.8428700133761638e-05, 3.321515864368502e-06, 7.458154956965637e-06, 2.580808653969038e-05, 2.148002623768801e-06, 2.405316612789516e-06, 2.561746575951876e-07, -6.444543886449686e-07, -1.1215506419672167e-06], "alarms": [], "seen": 16, "log_evidence": 123.70936670356936, "modes": {"keys": [0.0, 7.721527194606818, -6.533599933898076, -0.40457710926793383, 6.803901876838101, 0.26971807284528887, 0.29017563650020606, -0.11801494977289516, -1.7225653760608854, -0.5808236771580487, 6.88323489662815, -8.181662477339762, 0.4127708779444176, 0.05313019041941771, -1.1554713621660977, 3.3669750529944746, 1.8494585386583782], "chains": [{"labels": [0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.0006160030455424464, 0.00021415516836252382, 0.0016595746471549109, 0.044503131834899776, 3.4311060424402724, 0.03182409899778148]], "divergences": [1.4294855204313999], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 12, "log_evidence": 35.59047830903873, "has_jump": false}, {"labels": [0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.0006547999149671862, 0.0009637994619207911, 0.0007958237953106483, 0.007377320601933964, 3.734408095868982, 0.007063434731212353]], "divergences": [1.4294527982874556], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 12, "log_evidence": 32.95162159864675, "has_jump": false}, {"labels": [0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.0004177826337151705, 0.0005767841563180297, 0.00830995247091481, 0.05988537677641484, 3.4311060424402724, 0.035259846018113446]], "divergences": [1.4294855204313999], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 12, "log_evidence": 31.57490537971511, "has_jump": false}, {"labels": [0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "grades": [[6, 5]], "sizes": [[0.001128407358701992, 0.00033085125740479416, 0.004101831744511801, 0.049388661060328534, 3.4311060424402724, 0.033349656768805955]], "divergences": [1.4367985138352557], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 12, "log_evidence": 28.96694190694293, "has_jump": false}], "trusted": []}, "mode_errors": [-0.020381130648405396, 0.01480793609021342, -0.005436824452508322, 0.0004140408008209864, -0.004266337957606544, 0.005550573353122951, 0.002922749729594414, 0.001672567389385386, 2.3135837740234447e-05, 0.0005443109518029585, 0.004337912718422414], "advantage": -72.41587186325586}], "centres": [[-2.3357619486073995, 2.1512273489169687], [-0.9360434529389401, -1.4544432529571623], [-1.6820136262434433, 2.8626689162874985], [-3.3738087041514193, 0.4595493398069608], [0.36078062120231325, 0.3912463702200233], [0.6634578807819667, -1.2644048293888437], [-2.7278064708440293, 1.217829879469492], [-2.4143136970961616, 1.68076487217455], [-2.2836348009539873, 3.0079270165822183], [-1.9802154454828587, 2.3459279107444457], [-1.2836503683143854, 3.585327288195344], [-2.004126738353767, -0.7199778142969575]], "challenges": {"pf": 0.001291353217250304, "reach": 4.163262998669188, "probes": [[-0.24248857014129022, 4.172028608898105], [-0.6745580325581424, -4.1729107064897155], [2.499238108301316, -1.802305992857455], [2.604235219639622, -2.0956744230265705]], "checks": [[-1.3628760237384359, 3.056707566811922], [-1.739013093137997, 2.4876836298851908]], "leads": [], "all_probes": [[-0.24248857014129022, 4.172028608898105], [-0.6745580325581424, -4.1729107064897155], [2.499238108301316, -1.802305992857455], [2.604235219639622, -2.0956744230265705]], "extra": 0, "remaining": 0.021744444444444445, "goal": 0.03, "steepest": null, "modes": 1, "is_over": true, "least": 0.0, "setting": []}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}, "is_far": false, "others": [], "design": [], "is_feasible": false, "trials": []}', 1.8192389640003057, 0.1866176694859662, '2026-12-25 08:43:20.577472+09', 48, NULL, '{"Betaline 0.1.0, NumPy 2.4.6, SciPy 1.17.1, Python 3.11.7": 1}', NULL, NULL, NULL, '2026-12-25 08:43:20.577472+09', 0.28628273999993326, false);


INSERT INTO public.tokens VALUES ('19cb71ad4d2d4a10813d65add40d6fbb', '732ccd73165862273d616ba57fae2b9e3b923d191f0dd7c7d98e2774ff812dec', 'engineer', '', '2026-12-25 08:42:42.04015+09', NULL, NULL);
INSERT INTO public.tokens VALUES ('dd65e6d2d6644fc692f9debcca64b63b', '92843ec57c3c62884cb82c381110650eea3ab438aefaed713a9fb232a530fc4f', 'worker', '', '2026-12-25 08:42:45.162293+09', NULL, NULL);


INSERT INTO public.workers VALUES ('d8c9d4467b134e0b9014499859eccb06', 'worker-1', 1, true, NULL, '2026-12-25 08:42:58.416643+09', '2026-12-25 08:43:23.662054+09', '2026-12-25 08:45:23.662054+09', 0, '{}', '[]');
INSERT INTO public.workers VALUES ('352e55f404f74682a9de86f9e8a9be52', 'worker-1', 1, false, NULL, '2026-12-25 08:43:26.837297+09', '2026-12-25 08:43:31.87654+09', '2026-12-25 08:45:31.87654+09', 0, '{}', '[]');


SELECT pg_catalog.setval('public.actions_number_seq', 4, true);


ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.actions
    ADD CONSTRAINT pk_actions PRIMARY KEY (number);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT pk_attempts PRIMARY KEY (id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT pk_estimates PRIMARY KEY (study_id, step);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT pk_evaluations PRIMARY KEY (id);


ALTER TABLE ONLY public.models
    ADD CONSTRAINT pk_models PRIMARY KEY (fingerprint);


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT pk_offers PRIMARY KEY (worker_id, model, fingerprint);


ALTER TABLE ONLY public.parts
    ADD CONSTRAINT pk_parts PRIMARY KEY (digest);


ALTER TABLE ONLY public.run_files
    ADD CONSTRAINT pk_run_files PRIMARY KEY (attempt_id, name);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT pk_studies PRIMARY KEY (id);


ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT pk_tokens PRIMARY KEY (id);


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT uq_evaluations_study_id_number UNIQUE (study_id, number);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_key UNIQUE (key);


ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT uq_tokens_digest UNIQUE (digest);


CREATE INDEX ix_actions_study ON public.actions USING btree (study);


CREATE INDEX ix_attempts_evaluation_id ON public.attempts USING btree (evaluation_id);


CREATE INDEX ix_attempts_started_at ON public.attempts USING btree (started_at);


CREATE INDEX ix_attempts_state ON public.attempts USING btree (state);


CREATE INDEX ix_evaluations_digest ON public.evaluations USING btree (digest);


CREATE INDEX ix_evaluations_state ON public.evaluations USING btree (state);


CREATE INDEX ix_evaluations_study_id_state ON public.evaluations USING btree (study_id, state);


CREATE INDEX ix_studies_created_at ON public.studies USING btree (created_at);


CREATE INDEX ix_studies_family ON public.studies USING btree (family);


CREATE INDEX ix_studies_status ON public.studies USING btree (status);


CREATE INDEX ix_workers_alive_until ON public.workers USING btree (alive_until);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_evaluation_id FOREIGN KEY (evaluation_id) REFERENCES public.evaluations(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_worker_id FOREIGN KEY (worker_id) REFERENCES public.workers(id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT fk_estimates_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT fk_evaluations_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT fk_offers_worker_id FOREIGN KEY (worker_id) REFERENCES public.workers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.run_files
    ADD CONSTRAINT fk_run_files_attempt_id FOREIGN KEY (attempt_id) REFERENCES public.attempts(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT fk_workers_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE SET NULL;
